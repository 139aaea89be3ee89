//! `if`, `match` and `for`. Rust itself runs those that depend on no signal.

use super::translator::{Binding, Code, Translator, Written, bare, build, hidden, refuse};
use crate::source::line_of;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Arm, Expr, ExprForLoop, ExprIf, ExprLet, ExprMatch, Pat, Result, Stmt, parse_quote};

impl Translator {
    pub fn if_else(&mut self, choice: &ExprIf) -> Result<Code> {
        let (span, then) = (choice.if_token.span, &choice.then_branch);
        let otherwise = choice
            .else_branch
            .as_ref()
            .map(|(_, otherwise)| &**otherwise);
        match &*choice.cond {
            Expr::Let(test) if self.referent(&test.expr).is_some() => self.fixed_if(choice),
            Expr::Let(test) if !self.is_fixed(&test.expr) => {
                let (pattern, subject) = (&test.pat, &test.expr);
                let otherwise = otherwise.map_or(quote!({}), ToTokens::to_token_stream);
                self.match_arms(
                    &parse_quote!(match (#subject) { #pattern => #then, _ => #otherwise }),
                    Written::IfLet(span),
                )
            }
            condition if self.is_fixed(condition) && !is_let_chain(condition) => {
                self.fixed_if(choice)
            }
            condition => {
                let Code {
                    typed: condition,
                    live: holds,
                } = self.expression(condition)?;
                // A chain has one branch for each body, and none for an `else` that only leads on.
                let leads_on = matches!(otherwise, Some(Expr::If(next))
                    if !self.is_fixed(&next.cond) && !matches!(*next.cond, Expr::Let(_)));
                let (taken, not_taken) = (self.branch("If", span), self.branch("Else", span));
                let not_taken = not_taken.filter(|_| !leads_on);
                self.hardware_choices += 1;
                let (then, otherwise) = (self.block(then)?, self.otherwise(otherwise, span)?);
                self.hardware_choices -= 1;
                let arms = [
                    arm(build("when", span, holds), taken, then.live, span),
                    arm(
                        build("always", span, quote!()),
                        not_taken,
                        otherwise.live,
                        span,
                    ),
                ];
                let (then, otherwise) = (then.typed, otherwise.typed);
                let (locate, begin) = (self.locate(span), build("choice", span, quote!()));
                Ok(Code {
                    typed: quote!(if #condition #then else { #otherwise }),
                    live: choose(quote!({ #locate; #begin }), &arms, span),
                })
            }
        }
    }

    /// Notes an arm for coverage, as the `BranchKind` named `kind`.
    fn branch(&self, kind: &str, span: Span) -> Option<TokenStream> {
        let (arms, kind) = (hidden("arms", span), Ident::new(kind, Span::call_site()));
        let (line, column) = (line_of(span), span.unwrap().column() as u32);
        let arguments = quote!(#arms.0, __internal::BranchKind::#kind, #line, #column);
        let note = build("branch", span, arguments);
        (!self.is_derived).then(|| quote!(#note;))
    }

    fn otherwise(&mut self, branch: Option<&Expr>, span: Span) -> Result<Code> {
        branch.map_or(Ok(Code::unit(span)), |branch| self.expression(branch))
    }

    fn fixed_if(&mut self, choice: &ExprIf) -> Result<Code> {
        let ((condition, exclusive, then), connect_then) = self.scope(|this| {
            let (condition, exclusive) = match &*choice.cond {
                Expr::Let(test) => this.fixed_let_condition(test)?,
                plain => (
                    this.verbatim(plain).into_token_stream(),
                    this.verbatim(plain).into_token_stream(),
                ),
            };
            Ok((condition, exclusive, this.block(&choice.then_branch)?))
        })?;
        let branch = choice
            .else_branch
            .as_ref()
            .map(|(_, otherwise)| &**otherwise);
        let (otherwise, connect_otherwise) =
            self.scope(|this| this.otherwise(branch, choice.if_token.span))?;
        if !(connect_then.is_empty() && connect_otherwise.is_empty()) {
            self.connect(
                quote!(if #exclusive { #connect_then } else { #connect_otherwise }),
                None,
            );
        }
        let [typed, live] = [(then.typed, otherwise.typed), (then.live, otherwise.live)]
            .map(|(then, otherwise)| quote!(if #condition #then else { #otherwise }));
        Ok(Code { typed, live })
    }

    /// The condition for `hdl`, which can only borrow the block, and for `connect`.
    fn fixed_let_condition(&mut self, test: &ExprLet) -> Result<(TokenStream, TokenStream)> {
        let (pattern, written) = (&test.pat, self.verbatim(&test.expr));
        let subject = match (self.referent(&test.expr), &**pattern) {
            (None, _) => self
                .bind_fixed(pattern)
                .map(|_| written.to_token_stream())?,
            (Some(part), Pat::TupleStruct(some))
                if some.path.is_ident("Some") && some.elems.len() == 1 =>
            {
                let part = self.borrow(part, false);
                self.bind_part(&some.elems[0])?;
                quote!(::core::option::Option::as_ref(#part))
            }
            _ => return refuse(pattern, "the only pattern for a part is `Some(name)`"),
        };
        Ok((
            quote!(let #pattern = #subject),
            quote!(let #pattern = #written),
        ))
    }

    /// Binds a name for a part, and gives it.
    pub fn bind_part(&mut self, pattern: &Pat) -> Result<Vec<String>> {
        match pattern {
            Pat::Wild(_) => Ok(Vec::new()),
            Pat::Ident(name) if name.ident == name.to_token_stream().to_string() => {
                self.bind(&name.ident, Binding::Part);
                Ok(vec![name.ident.to_string()])
            }
            _ => refuse(pattern, "a part takes a plain name"),
        }
    }

    pub fn match_arms(&mut self, choice: &ExprMatch, written: Written) -> Result<Code> {
        if self.chooses_by_fixed(choice) {
            return self.fixed_match(choice);
        }
        let span = choice.match_token.span;
        let (Code { typed, live }, subject) =
            (self.expression(&choice.expr)?, self.temporary(span));
        self.hardware_choices += 1;
        let (typed_arms, live_arms): (Vec<_>, Vec<_>) = (choice.arms.iter().enumerate())
            .map(|(index, own)| {
                let branch = match written {
                    Written::Match => self.branch("Arm", own.pat.span()),
                    Written::IfLet(span) => self.branch(["If", "Else"][index], span),
                    Written::Test => None,
                };
                self.inner_scope(|this| this.hardware_arm(own, &subject, branch))
            })
            .map(|code| code.map(|code| (code.typed, code.live)))
            .collect::<Result<_>>()?;
        self.hardware_choices -= 1;
        let chosen = choose(build("choice_by", span, quote!(#subject)), &live_arms, span);
        Ok(Code {
            typed: quote!(match #typed { #(#typed_arms),* }),
            live: quote!({ let #subject = #live; #chosen }),
        })
    }

    fn hardware_arm(
        &mut self,
        own: &Arm,
        subject: &Ident,
        branch: Option<TokenStream>,
    ) -> Result<Code> {
        let span = own.pat.span();
        let (pattern, guard) = match &own.pat {
            Pat::Guard(guarded) => (&*guarded.pat, Some(&guarded.guard)),
            plain => (plain, None),
        };
        let matching = self.pattern(pattern, subject, true)?;
        let mut test = matching
            .test
            .unwrap_or_else(|| build("always", span, quote!()));
        let mut head = pattern.to_token_stream();
        if let Some(guard) = guard {
            let (Code { typed, live }, matches) = (
                self.only_reading(|this| this.expression(guard))?,
                build("holds", span, test),
            );
            head.extend(quote!(if #typed));
            test = build(
                "when",
                span,
                build("and_then", span, quote!(#matches, &|| #live)),
            );
        }
        if is_unreachable(&own.body) {
            let body = &own.body;
            return Ok(Code {
                typed: quote!(#head => #body),
                live: quote!(),
            });
        }
        let Code { typed, live } = self.expression(&own.body)?;
        let mut statements = matching.statements;
        statements.push(arm(test, branch, live, span));
        let (statements, arms) = (self.annotate(own, statements), hidden("arms", span));
        let is_open = build("is_open", span, quote!(#arms.0));
        Ok(Code {
            typed: quote!(#head => #typed),
            live: quote!(if #is_open { #(#statements)* }),
        })
    }

    fn fixed_match(&mut self, choice: &ExprMatch) -> Result<Code> {
        let subject = self.verbatim(&choice.expr);
        let (mut patterns, mut typed, mut live, mut connections) = (vec![], vec![], vec![], vec![]);
        for own in &choice.arms {
            let mut pattern = own.pat.clone();
            if let Pat::Guard(guarded) = &mut pattern {
                *guarded.guard = self.verbatim(&guarded.guard);
            }
            let (body, connection) = self.scope(|this| {
                this.bind_fixed(&pattern)?;
                match is_unreachable(&own.body) {
                    true => Ok(Code {
                        typed: own.body.to_token_stream(),
                        live: quote!(::core::unreachable!()),
                    }),
                    false => this.expression(&own.body),
                }
            })?;
            patterns.push(pattern);
            typed.push(body.typed);
            live.push(body.live);
            connections.push(connection);
        }
        let written =
            |bodies: &[TokenStream]| quote!(match #subject { #(#patterns => { #bodies })* });
        if connections.iter().any(|connection| !connection.is_empty()) {
            self.connect(written(&connections), None);
        }
        Ok(Code {
            typed: written(&typed),
            live: written(&live),
        })
    }

    pub fn for_loop(&mut self, repeat: &ExprForLoop) -> Result<Code> {
        let (pattern, written) = (&repeat.pat, self.verbatim(&repeat.expr));
        let ((turns, Code { typed, live }), connections) =
            self.scope(|this| Ok((this.turns(repeat)?, this.block(&repeat.body)?)))?;
        if !connections.is_empty() {
            self.connect(quote!(for #pattern in #written { #connections }), None);
        }
        let unit = Code::unit(repeat.for_token.span).live;
        Ok(Code {
            typed: quote!(for #pattern in #turns #typed),
            live: quote!({ for #pattern in #turns { let _ = #live; } #unit }),
        })
    }

    /// What a loop walks. Binds its pattern.
    fn turns(&mut self, repeat: &ExprForLoop) -> Result<TokenStream> {
        let (walked, span) = (bare(&repeat.expr), repeat.expr.span());
        if self.is_fixed(walked) {
            let (_, turns) = self.tag(self.verbatim(walked), span);
            return self.bind_fixed(&repeat.pat).map(|_| turns);
        }
        let (parts, is_numbered) = match receiver_of(walked, &["enumerate"]) {
            Some(parts) => (parts, true),
            None => (walked, false),
        };
        let by_method =
            receiver_of(parts, &["iter", "iter_mut"]).filter(|parts| self.is_part(parts));
        let Some(parts) = by_method.or(self.referent(parts)) else {
            return refuse(
                walked,
                "a loop is unrolled, so it walks the block's parts, or values that depend on no \
                 signal and no `let mut`",
            );
        };
        let parts = self.borrow(parts, false);
        let turns = quote_spanned!(span=> __internal::collection(#parts).iter());
        match &*repeat.pat {
            pattern if !is_numbered => self.bind_part(pattern).map(|_| turns),
            Pat::Tuple(pair) if pair.elems.len() == 2 => {
                self.bind_fixed(&pair.elems[0])?;
                self.bind_part(&pair.elems[1])?;
                Ok(quote!(#turns.enumerate()))
            }
            pattern => refuse(pattern, "write this as `(index, part)`"),
        }
    }
}

fn receiver_of<'a>(expr: &'a Expr, methods: &[&str]) -> Option<&'a Expr> {
    match bare(expr) {
        Expr::MethodCall(call)
            if call.args.is_empty() && methods.iter().any(|name| call.method == name) =>
        {
            Some(&call.receiver)
        }
        _ => None,
    }
}

fn is_let_chain(condition: &Expr) -> bool {
    let holds_let = |side: &Expr| matches!(side, Expr::Let(_)) || is_let_chain(side);
    matches!(condition, Expr::Binary(both) if holds_let(&both.left) || holds_let(&both.right))
}

fn is_unreachable(body: &Expr) -> bool {
    match bare(body) {
        Expr::Macro(call) => call.mac.path.is_ident("unreachable"),
        Expr::Block(block) => match &block.block.stmts[..] {
            [Stmt::Macro(call)] => call.mac.path.is_ident("unreachable"),
            [Stmt::Expr(only, _)] => is_unreachable(only),
            _ => false,
        },
        _ => false,
    }
}

/// Builds `body` under `test`, unless it can never be taken.
fn arm(
    test: TokenStream,
    branch: Option<TokenStream>,
    body: TokenStream,
    span: Span,
) -> TokenStream {
    let (arms, result) = (hidden("arms", span), hidden("result", span));
    let enter = build("enter", span, quote!(#arms.0, #test));
    let leave = build("leave", span, quote!(&#arms, #result));
    quote!(if #enter { #branch let #result = #body; #leave; })
}

fn choose(begin: TokenStream, statements: &[TokenStream], span: Span) -> TokenStream {
    let arms = hidden("arms", span);
    let close = build("close", span, quote!(#arms));
    quote_spanned!(arms.span()=> { let #arms = #begin; #(#statements)* #close })
}
