//! The forms that hand the value to Rust code.

use contracts_grammar::__private::ast::{Attribute, Contract, Expr, ExprKind, Rust};
use contracts_grammar::__private::check::Sort;
use contracts_grammar::__private::similar_keyword;
use proc_macro2::TokenStream;

use super::compare::letter;
use super::{Generator, Subject, site};
use crate::fragment;

impl<'a> Generator<'a> {
    /// An `Option` of the value, as the user's code gets it.
    fn handed(&self, subject: &Subject) -> TokenStream {
        let (view, wrappers) =
            (&subject.view, self.ident(if subject.is_beside_none { "Optionals" } else { "References" }));
        emit!(self, __rt::strip(__rt::#wrappers, #view.value()).reach(#view.value()))
    }

    pub(super) fn debugger(&self, subject: &Subject) -> TokenStream {
        let view = &subject.view;
        emit!(self, __rt::debugger(__rt::probe(#view.value())).get())
    }

    /// Calls a closure or a function on `__value`.
    fn apply(&self, function: &Rust) -> TokenStream {
        let tokens = self.rust(function);
        match syn::parse2(tokens.clone()) {
            Ok(syn::Expr::Closure(closure)) if !matches!(closure.inputs.first(), Some(syn::Pat::Type(_))) => {
                emit!(self, __rt::apply(__value, #tokens))
            }
            // A plain call lets the argument coerce.
            _ => emit!(self, (#tokens)(__value)),
        }
    }

    fn verdict(&self, whole: &Contract, subject: &Subject, verdict: &TokenStream) -> TokenStream {
        let (view, site, value, debugger) =
            (&subject.view, site(whole.span), self.handed(subject), self.debugger(subject));
        emit!(self, #view.verdict(__t, #site, #debugger, match #value {
            __rt::Some(__value) => __rt::Some(#verdict),
            __rt::None => __rt::None,
        }))
    }

    pub(super) fn satisfying(&self, whole: &Contract, function: &Rust, subject: &Subject) -> TokenStream {
        self.verdict(whole, subject, &self.apply(function))
    }

    pub(super) fn matching(&self, whole: &Contract, pattern: &Rust, subject: &Subject) -> TokenStream {
        let pattern = self.rust(pattern);
        self.verdict(whole, subject, &emit!(self, match __value { #pattern => true, _ => false }))
    }

    pub(super) fn converting(
        &mut self,
        whole: &Contract,
        function: &Rust,
        inner: &'a Contract,
        subject: &Subject,
    ) -> TokenStream {
        let (view, site, value, converted) =
            (&subject.view, site(whole.span), self.handed(subject), self.apply(function));
        let check = self.on_value(inner, &self.part(subject, format!("the conversion of {}", subject.origin)));
        emit!(self, (match #value {
            __rt::Some(__value) => {
                let __value = &#converted;
                (#check) || #view.within(__t, __rt::Step::Converted)
            }
            __rt::None => #view.fail(__t, #site),
        }))
    }

    pub(super) fn attribute(&mut self, attribute: &'a Attribute, subject: &Subject) -> TokenStream {
        let (view, site) = (&subject.view, site(attribute.member.span));
        let (key, member) =
            (attribute.member.code.trim_start_matches("r#"), fragment::member(&attribute.member.code, self.span));
        let name = format!("{key}{}", if attribute.is_method { "()" } else { "" });
        let check = self.on_value(&attribute.contract, &self.part(subject, format!("`{name}` of {}", subject.origin)));
        let call = attribute.is_method.then(|| emit!(self, ()));
        let owner = match member {
            Some(syn::Member::Named(_)) if !attribute.is_method => emit!(self, ({
                struct __Keyed<V> { #member: V }
                #view.members().owner(#view.target(), #key, |__member| __Keyed { #member: __member })
            })),
            _ => emit!(self, #view.target()),
        };
        emit!(self, (match #owner {
            __rt::Some(__owner) => {
                let __value = &__owner.#member #call;
                (#check) || #view.within(__t, __rt::Step::Member(#name))
            }
            __rt::None => #view.lacks(__t, #site),
        }))
    }

    /// A predicate or a named contract; the macro cannot tell which.
    pub(super) fn call(
        &mut self,
        whole: &Contract,
        path: &Rust,
        arguments: &[Option<Expr>],
        subject: &Subject,
    ) -> TokenStream {
        let (view, site, count) = (&subject.view, site(whole.span), arguments.len());
        let scope = if self.is_named {
            emit!(self, __s.scope(__rt::Some(__scope)))
        } else {
            emit!(self, __s.scope(__rt::None))
        };
        // With this hygiene, a parameter of the same name does not hide the function.
        let name = fragment::tokens(path, self.span, &[]);
        let call = if let Some(position) = subject.position {
            let sizes: Vec<_> = arguments.iter().map(|argument| self.number_or_open(argument.as_ref())).collect();
            let positions = self.positions.as_mut().expect("a position is among the positions");
            let alias = positions.call(position, name, count, subject.is_strict);
            emit!(self,
                let mut __results: [__rt::Number; #count] = [#(#sizes),*];
                let __holds =
                    __rt::nested::<#alias, _, __Numbers, __Others>(#view.value(), __t, #site, &#scope, &mut __results);
            )
        } else {
            let arguments: Vec<_> = arguments.iter().map(|argument| self.argument(argument.as_ref())).collect();
            let (value, debugger) = (self.handed(subject), self.debugger(subject));
            let refusal = subject.is_strict.then(|| emit!(self, __callee.fitting().require();));
            // If the name is a typing error, rustc suggests a keyword, but only for a name of the user's hygiene.
            let is_parameter = self.parameters.iter().any(|parameter| *parameter == path.code);
            let is_suspect = !is_parameter && similar_keyword(&path.code).is_some();
            let name = if is_suspect { self.rust(path) } else { name };
            let keywords = is_suspect.then(|| emit!(self, use __rt::keywords::*;));
            emit!(self,
                #keywords
                let __value = #value;
                let __call = |__is_named: __rt::bool| {
                    let __value = __value?;
                    __rt::Some(#name(__value, #(#arguments),*))
                };
                let __callee = __rt::callee(&__call);
                #refusal
                let mut __results = [__rt::UNBOUND; #count];
                let __use =
                    __rt::Call { view: #view, site: #site, debugger: #debugger, scope: #scope, results: &mut __results };
                let __holds = __callee.judge(__t, __use, __call);
            )
        };
        let mut clauses = vec![emit!(self, __holds)];
        for (index, name) in
            arguments.iter().enumerate().filter_map(|(index, argument)| Some((index, argument.as_ref()?.variable()?)))
        {
            if self.contracts.plan.variables.find(name).0 == Sort::Size {
                let (variable, origin) = (self.variable(name), format!("`{}` on {}", path.code, subject.origin));
                clauses.push(emit!(self, #variable.adopt(__t, #site, __results[#index], #origin)));
            }
        }
        let clauses = self.all(clauses);
        emit!(self, ({ #call #clauses }))
    }

    fn number_or_open(&mut self, argument: Option<&Expr>) -> TokenStream {
        match argument {
            Some(expr) => self.number(expr),
            None => emit!(self, __rt::UNBOUND),
        }
    }

    /// An argument, in a closure that returns `None` if it has no value.
    fn argument(&mut self, argument: Option<&Expr>) -> TokenStream {
        match argument.map(|expr| (expr, &expr.kind)) {
            Some((_, ExprKind::Bool(value))) => emit!(self, #value),
            Some((_, ExprKind::Text(text))) => match letter(text) {
                Some(letter) => emit!(self, __rt::FromLetter::from_letter(#text, #letter)),
                None => emit!(self, #text),
            },
            Some((expr, ExprKind::Scoped { rust, .. })) => {
                let ident = self.scoped(expr, rust, true);
                // Through a local, so that a wrong type is not blamed on `?`.
                emit!(self, { let __argument = #ident?; __argument })
            }
            _ => {
                let may_be_open = argument
                    .is_none_or(|expr| expr.variable().is_some_and(|name| name.starts_with(char::is_uppercase)));
                let number = self.number_or_open(argument);
                emit!(self, __rt::argument(#number, __is_named && #may_be_open)?)
            }
        }
    }
}
