//! The macros that a kernel may call. Any other could expand to anything.

use super::assertions::{Assertion, arguments_of};
use super::translator::{Code, Translator, Written, build, refuse};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Expr, ExprMatch, Macro, Pat, Result, Stmt, Token, parse_quote, parse_quote_spanned};

impl Translator {
    pub fn macro_call(&mut self, call: &Macro) -> Result<Code> {
        if let Some(assertion) = Assertion::of(call)? {
            return self.assertion(call, &assertion);
        }
        let name = call.path.get_ident().map(ToString::to_string);
        match name.as_deref().unwrap_or_default() {
            "matches" => {
                (self.match_arms(&Self::match_of(call)?, Written::Test)).map(Code::bracketed)
            }
            name @ ("dff_setup" | "clock") => self.setup(call, name == "dff_setup"),
            "println" | "eprintln" => self.print(call),
            "panic" | "unreachable" | "unimplemented" | "todo" => match self.hardware_choices {
                0 => Ok(Code {
                    typed: call.to_token_stream(),
                    live: call.to_token_stream(),
                }),
                _ => refuse(
                    call,
                    "hardware cannot panic; use `assert!`, or `unreachable!()` as a whole arm of a `match`",
                ),
            },
            _ => refuse(call, "this macro cannot be translated to hardware"),
        }
    }

    /// What `matches!` stands for.
    pub fn match_of(call: &Macro) -> Result<ExprMatch> {
        call.parse_body_with(|input: ParseStream| {
            let subject: Expr = input.parse()?;
            input.parse::<Token![,]>()?;
            let pattern = Pat::parse_multi_with_leading_vert(input)?;
            let guard = match input.parse::<Option<Token![if]>>()? {
                Some(keyword) => input.parse().map(|guard: Expr| quote!(#keyword #guard))?,
                None => TokenStream::new(),
            };
            input.parse::<Option<Token![,]>>()?;
            Ok(parse_quote!(match (#subject) { #pattern #guard => true, _ => false }))
        })
    }

    fn assertion(&mut self, call: &Macro, assertion: &Assertion) -> Result<Code> {
        let (span, message) = (call.span(), &assertion.message);
        let is_of_signals = !self.is_fixed(&assertion.condition) || self.hardware_choices > 0;
        if is_of_signals && !self.is_update {
            return refuse(
                call,
                "an assertion on signals belongs in `update`, which knows the reset",
            );
        }
        let Code { typed, live } = self.expression(&assertion.condition)?;
        let locate = self.locate(span);
        let live = build("assert", span, quote!({ #locate; #live }, #message));
        // A use in the message may be what gives a name its type.
        let details = &assertion.details;
        let uses = (!details.is_empty()).then(|| quote!(::core::format_args!(#(#details),*);));
        Ok(Code {
            typed: quote!(({ let _: bool = #typed; #uses })),
            live,
        })
    }

    /// The arguments' values reach no hardware, but they may assign, or give a name its type.
    fn print(&mut self, call: &Macro) -> Result<Code> {
        let arguments = arguments_of(call)?;
        let values = arguments.iter().map(|argument| match argument {
            Expr::Assign(named) => &*named.right,
            value => value,
        });
        let (fixed, values): (Vec<_>, Vec<_>) = values.partition(|value| self.is_fixed(value));
        let ((typed, live), result) = (self.expressions(values)?, Code::unit(call.span()).live);
        Ok(Code {
            typed: quote!(({ #(let _ = &(#fixed);)* #(let _ = #typed;)* })),
            live: quote!(({ #(let _ = #live;)* #result })),
        })
    }

    /// rust-hdl's `clock!`, and its `dff_setup!`, which also holds each register.
    fn setup(&mut self, call: &Macro, holds: bool) -> Result<Code> {
        let arguments = arguments_of(call)?;
        let [block, clock, parts @ ..] = &arguments[..] else {
            return refuse(call, "this takes `self`, the clock and the parts");
        };
        let mut statements: Vec<Stmt> = Vec::new();
        for part in parts {
            let span = part.span();
            statements
                .push(parse_quote_spanned!(span=> #block.#part.clock.next = #block.#clock.val();));
            if holds {
                statements
                    .push(parse_quote_spanned!(span=> #block.#part.d.next = #block.#part.q.val();));
            }
        }
        self.expression(&parse_quote!({ #(#statements)* }))
    }
}
