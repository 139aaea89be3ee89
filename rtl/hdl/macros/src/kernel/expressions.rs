//! The list of expressions that a kernel may hold, and the operators.

use super::fixed::is_compound_assignment;
use super::translator::{Binding, Code, Translator, Written, bare, build, hidden, refuse};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprBinary, ExprField, ExprIndex, ExprStruct, Ident, Member, Result, UnOp};

impl Translator {
    pub fn expression(&mut self, expr: &Expr) -> Result<Code> {
        let span = expr.span();
        if self.is_fixed(expr) {
            let value = self.verbatim(expr).into_token_stream();
            return Ok(self.operation("fixed", span, value.clone(), value));
        }
        if self.is_part(expr) {
            return refuse(
                expr,
                "this is no value: read a signal with `.val()`, and start the name of a field that \
                 is no hardware with `_`",
            );
        }
        match expr {
            Expr::Paren(_) | Expr::Group(_) => self.expression(bare(expr)),
            Expr::Path(path) => Ok(Code {
                typed: path.to_token_stream(),
                live: match self.named(expr) {
                    Some(Binding::Variable) => build("get", span, quote!(&#path)),
                    _ if path.path.is_ident("self") => hidden("this", span).to_token_stream(),
                    _ => path.to_token_stream(),
                },
            }),
            Expr::Field(field) => self.field(expr, field),
            Expr::Index(index) => self.index(index),
            Expr::Unary(unary) => {
                let method = match unary.op {
                    UnOp::Not(_) => "not",
                    UnOp::Neg(_) => "negate",
                    _ => return refuse(unary, "hardware has no references to follow"),
                };
                let (op, Code { typed, live }) = (unary.op, self.expression(&unary.expr)?);
                Ok(Code {
                    typed: quote!((#op #typed)),
                    live: build(method, span, live),
                })
            }
            Expr::Binary(binary) => self.binary(binary),
            Expr::Cast(cast) => {
                let (Code { typed, live }, to) = (self.expression(&cast.expr)?, &cast.ty);
                Ok(self.operation("cast", cast.as_token.span, quote!(#typed as #to), live))
            }
            Expr::Assign(assignment) => {
                let value = self.expression(&assignment.right)?;
                self.assign(&assignment.left, value, span)
            }
            Expr::Struct(literal) => self.structure(literal),
            Expr::Tuple(tuple) => self.list(&tuple.elems, span, |typed| quote!((#(#typed,)*))),
            Expr::Array(array) => self.list(&array.elems, span, |typed| quote!([#(#typed),*])),
            Expr::Repeat(repeat) => {
                let (Code { typed, live }, count) = (self.expression(&repeat.expr)?, &repeat.len);
                Ok(self.operation("repeat", span, quote!([#typed; #count]), live))
            }
            Expr::Call(call) => self.call(call),
            Expr::MethodCall(call) => self.method_call(call),
            Expr::Macro(call) => self.macro_call(&call.mac),
            Expr::Block(block) if block.label.is_none() => {
                self.block(&block.block).map(Code::bracketed)
            }
            Expr::If(choice) => self.if_else(choice).map(Code::bracketed),
            Expr::Match(choice) => self.match_arms(choice, Written::Match).map(Code::bracketed),
            Expr::ForLoop(repeat) if repeat.label.is_none() => {
                self.for_loop(repeat).map(Code::bracketed)
            }
            Expr::While(_) | Expr::Loop(_) => refuse(
                expr,
                "a loop in hardware has a fixed count of turns; use `for`",
            ),
            Expr::Return(_) | Expr::Break(_) | Expr::Continue(_) | Expr::Try(_) => {
                refuse(expr, "a kernel cannot leave early; use `if` and `else`")
            }
            Expr::Closure(_) => refuse(expr, "write this as a function marked `#[hdl_gen]`"),
            Expr::Let(_) => refuse(expr, "a `let` must be the whole condition; nest the `if`s"),
            _ => refuse(expr, "this cannot be translated to hardware"),
        }
    }

    pub fn expressions<'a>(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
    ) -> Result<(Vec<TokenStream>, Vec<TokenStream>)> {
        let both = |expr| self.expression(expr).map(|code| (code.typed, code.live));
        exprs.into_iter().map(both).collect()
    }

    fn field(&mut self, expr: &Expr, field: &ExprField) -> Result<Code> {
        if let Some(signal) = self.next_of(expr) {
            let signal = self.verbatim(signal);
            return Ok(Code {
                typed: quote!(#signal.next),
                live: build("read_next", expr.span(), quote!(&#signal)),
            });
        }
        let (Code { typed, live }, member) = (self.expression(&field.base)?, &field.member);
        Ok(Code {
            typed: quote!(#typed.#member),
            live: member_of(live, member),
        })
    }

    fn index(&mut self, index: &ExprIndex) -> Result<Code> {
        self.refuse_choice_of_part(index)?;
        let span = index.span();
        if self.is_fixed(&index.expr) {
            let table = self.verbatim(&index.expr);
            let Code { typed, live } = self.index_of(index)?;
            let arguments = quote_spanned!(span=> &__internal::collection(&#table)[..], #live);
            return Ok(self.operation("look_up", span, quote!(#table[#typed]), arguments));
        }
        let (array, at) = (self.expression(&index.expr)?, self.index_of(index)?);
        let (live, (array, at)) = ([array.live, at.live], (array.typed, at.typed));
        Ok(Code {
            typed: quote!(#array[#at]),
            live: build("element", span, quote!(#(#live),*)),
        })
    }

    fn binary(&mut self, binary: &ExprBinary) -> Result<Code> {
        let (op, span) = (binary.op, binary.op.span());
        if is_compound_assignment(&op) {
            let symbol = op.to_token_stream().to_string();
            let plain: BinOp = syn::parse_str(symbol.trim_end_matches('='))?;
            let (Code { typed, live }, right) =
                (self.expression(&binary.right)?, self.temporary(span));
            let operands = [
                self.expression(&binary.left)?,
                Code {
                    typed,
                    live: quote!(#right),
                },
            ];
            let mut value = self.arithmetic(binary, plain, operands)?;
            let result = value.live;
            value.live = quote!({ let #right = #live; #result });
            return self.assign(&binary.left, value, span);
        }
        let (left, right) = (
            self.expression(&binary.left)?,
            self.expression(&binary.right)?,
        );
        let (a, b) = (&left.live, &right.live);
        let test = |method| build(method, span, quote!(#a, #b));
        let live = match op {
            BinOp::And(_) => build("and_then", span, quote!(#a, &|| #b)),
            BinOp::Or(_) => build("or_else", span, quote!(#a, &|| #b)),
            BinOp::Eq(_) => test("equal"),
            BinOp::Lt(_) => test("less"),
            BinOp::Gt(_) => test("greater"),
            BinOp::Ne(_) => build("not", span, test("equal")),
            BinOp::Ge(_) => build("not", span, test("less")),
            BinOp::Le(_) => build("not", span, test("greater")),
            _ => return self.arithmetic(binary, op, [left, right]),
        };
        let (a, b) = (left.typed, right.typed);
        let typed = quote!((#a #op #b));
        Ok(Code { typed, live })
    }

    fn arithmetic(
        &mut self,
        whole: &ExprBinary,
        op: BinOp,
        [left, right]: [Code; 2],
    ) -> Result<Code> {
        let name = match op {
            BinOp::Add(_) => "Add",
            BinOp::Sub(_) => "Sub",
            BinOp::Mul(_) => "Mul",
            BinOp::BitAnd(_) => "And",
            BinOp::BitOr(_) => "Or",
            BinOp::BitXor(_) => "Xor",
            BinOp::Shl(_) => "ShiftLeft",
            BinOp::Shr(_) => "ShiftRight",
            _ => return refuse(whole, "signals have no `/` or `%`; shift, or take bits"),
        };
        let span = whole.op.span();
        let (name, a, b) = (Ident::new(name, span), left.typed, right.typed);
        let typed = quote!(#a #op #b);
        let (a, b) = (left.live, right.live);
        Ok(self.operation(
            "arithmetic",
            span,
            typed,
            quote!(#a, __internal::Operator::#name, #b),
        ))
    }

    fn structure(&mut self, literal: &ExprStruct) -> Result<Code> {
        if literal.qself.is_some() {
            return refuse(literal, "name this struct by a plain path");
        }
        let (path, span) = (&literal.path, literal.span());
        let members = Vec::from_iter(literal.fields.iter().map(|field| &field.member));
        let names = members
            .iter()
            .map(|member| member.to_token_stream().to_string());
        let (typed, live) = self.expressions(literal.fields.iter().map(|field| &field.expr))?;
        let (typed_rest, live_rest) = match self.expressions(literal.rest.as_deref())? {
            (typed, live) if !live.is_empty() => (quote!(..#(#typed)*), quote!(Some(#(#live)*))),
            _ => (quote!(), quote!(None)),
        };
        let typed = quote!(#path { #(#members: #typed,)* #typed_rest });
        let arguments = quote!(&[#((#names, #live.node())),*], #live_rest);
        Ok(self.operation("composite", span, typed, arguments))
    }

    fn list<'a>(
        &mut self,
        members: impl IntoIterator<Item = &'a Expr>,
        span: Span,
        written: fn(&[TokenStream]) -> TokenStream,
    ) -> Result<Code> {
        let (typed, live) = self.expressions(members)?;
        let names = (0..live.len()).map(|index| index.to_string());
        let arguments = quote!(&[#((#names, #live.node())),*], None);
        Ok(self.operation("composite", span, written(&typed), arguments))
    }
}

/// The hardware of `whole.member`.
pub fn member_of(whole: TokenStream, member: &Member) -> TokenStream {
    let (name, span) = (member.to_token_stream().to_string(), member.span());
    let value = hidden("whole", span);
    build(
        "member",
        span,
        quote!(#whole, #name, |#value| #value.#member),
    )
}
