//! The forms that check what Rust code makes of the value: `attr` and `converting`.

use contracts_grammar::__private::ast::{Attribute, Contract, Form, Rust};
use proc_macro2::TokenStream;
use quote::ToTokens;

use super::{Generator, Subject};
use crate::forms::is_lower_case;
use crate::fragment;

impl Generator<'_> {
    /// An `Option` of the value, as the user's code gets it.
    pub(super) fn handed(&self, subject: &Subject) -> TokenStream {
        let value = &subject.value;
        let wrappers = self.ident(if subject.is_beside_none {
            "Optionals"
        } else {
            "References"
        });
        let strip =
            |value: &dyn ToTokens| emit!(self, __rt::strip(__rt::#wrappers, #value).reach(#value));
        if !subject.is_reached {
            return strip(value);
        }
        let inner = strip(&emit!(self, __declared));
        emit!(self, (match *#value { __rt::Some(__declared) => #inner, __rt::None => __rt::None }))
    }

    /// Calls a closure or a function on `__handed`.
    pub(super) fn apply(&self, function: &Rust) -> TokenStream {
        let tokens = self.rust(function);
        match syn::parse2(tokens.clone()) {
            Ok(syn::Expr::Closure(closure))
                if !matches!(closure.inputs.first(), Some(syn::Pat::Type(_))) =>
            {
                emit!(self, __rt::apply(__handed, #tokens))
            }
            // One word may be a local closure, which must stay where it is.
            Ok(syn::Expr::Path(function)) if function.path.segments.len() > 1 => {
                self.call_function(&tokens, &[])
            }
            // A plain call lets the argument coerce.
            _ => emit!(self, (#tokens)(__handed)),
        }
    }

    pub(super) fn converting(
        &mut self,
        whole: &Contract,
        function: &Rust,
        inner: &Contract,
        subject: &Subject,
    ) -> TokenStream {
        let handed = self.handed(subject);
        let converted = self.derived(subject, "the conversion");
        let holds = self.on_temporary(inner, converted, &self.apply(function));
        let holds = self.or_within(subject, holds, emit!(self, Converted));
        let absent = self.fault(subject, whole.span, "Mismatch");
        emit!(self, (match #handed { __rt::Some(__handed) => #holds, __rt::None => #absent }))
    }

    pub(super) fn attribute(
        &mut self,
        Attribute {
            member,
            call,
            contract,
        }: &Attribute,
        subject: &Subject,
    ) -> TokenStream {
        let Subject { value, sight, .. } = subject;
        let key = member.code.trim_start_matches("r#");
        let name = key.to_owned() + call.as_ref().map_or("", |call| &call.code);
        let field = fragment::member(key, self.span);
        let part = self.derived(subject, &format!("`{name}`"));
        let holds = match call {
            Some(call) => {
                let arguments = self.rust(call);
                self.on_temporary(contract, part, &emit!(self, __owner.#field #arguments))
            }
            None => self.on_value(contract, &part, &emit!(self, &__owner.#field)),
        };
        let owner = match (&field, call) {
            (Some(syn::Member::Named(_)), None) => emit!(self, ({
                struct __Keyed<V> { #field: V }
                #sight.members().owner(#sight.target(#value), #key, |__member| __Keyed { #field: __member })
            })),
            _ => emit!(self, #sight.target(#value)),
        };
        let holds = self.or_within(subject, holds, emit!(self, Member(#name)));
        let missing = self.fault(subject, member.span, "Missing");
        emit!(self, (match #owner { __rt::Some(__owner) => #holds, __rt::None => #missing }))
    }

    /// A variable can keep a temporary that cannot be cloned, if nothing else looks at it.
    fn on_temporary(
        &mut self,
        contract: &Contract,
        subject: Subject,
        temporary: &TokenStream,
    ) -> TokenStream {
        if !matches!(&contract.form, Form::Bare(expr) if is_lower_case(expr)) {
            return self.on_value(contract, &subject, &emit!(self, &#temporary));
        }
        let owner = self.local("owner");
        let holds = self.on_value(
            contract,
            &Subject {
                owner: Some(owner.clone()),
                ..subject
            },
            &emit!(self, &#owner),
        );
        emit!(self, (match #temporary { #owner => #holds }))
    }
}
