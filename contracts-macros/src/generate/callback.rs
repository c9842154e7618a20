//! Function contracts: a closure that checks each call takes the place of the user's.

use contracts_grammar::__private::ast::{Contract, Form};
use contracts_grammar::__private::check::{Runs, mentions};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote_spanned;

use super::{About, Generator};
use crate::forms::{functions, is_none};
use crate::fragment::hygienic;

/// What the source says of a closure's type. Inference supplies the rest.
#[derive(Clone, Default)]
pub struct Callable {
    /// A bound like `Fn(&str) -> &str`.
    pub signature: Option<TokenStream>,
    /// Without that: the types of its parameters, where they are spelled.
    pub inputs: Vec<Option<syn::Type>>,
    /// In an `Option` or a `Result`.
    pub is_wrapped: bool,
    /// Methods that give the closure, or its `Option`, from the parameter.
    pub opening: TokenStream,
    /// What makes the declared type of the new closure, from the inside out.
    pub layers: Vec<Layer>,
}

#[derive(Clone)]
pub enum Layer {
    /// A path like `Box`, whose `new` it is given to, and a type to cast that to.
    Pointer(TokenStream, Option<TokenStream>),
    /// `&` or `&mut`, and a type to cast that to.
    Reference(TokenStream, Option<TokenStream>),
    /// A `&` round the `Option`.
    Outside,
}

/// Which closure to wrap.
pub struct Wrapping<'w> {
    pub name: &'w Ident,
    pub callable: &'w Callable,
    pub about: &'w About,
}

/// Tells a closure its signature. Only an expected type can say that its result borrows from an
/// argument, and unlike a helper function, this one can name `Self` and the generics round it.
pub fn with_signature(closure: &TokenStream, signature: &TokenStream) -> TokenStream {
    quote_spanned! {hygienic(Span::call_site())=> {
        let mut __slot = __rt::None;
        let _: &mut (dyn #signature) = __slot.insert(#closure);
        __slot.unwrap()
    }}
}

impl Generator<'_> {
    /// Statements that shadow `name`. Their `$values` are left for [`keep_values`](Self::keep_values).
    pub fn wrap(&mut self, step: usize, wrapping: &Wrapping<'_>) -> TokenStream {
        let contract = self.select(step);
        let context = self.context.clone();
        self.keeps_values = true;
        self.context.exit_tracks_caller = false;
        let conditions = self.source().conditions();
        let name = wrapping.name;
        let statements = self.wrap_all(contract, wrapping, conditions);
        self.context = context;
        if statements.is_empty() || self.source().mode.runs != Runs::Never {
            return statements;
        }
        emit!(self, if false { #statements #conditions let _ = &#name; __rt::never() })
    }

    fn wrap_all(
        &mut self,
        contract: &Contract,
        Wrapping {
            name,
            callable,
            about,
        }: &Wrapping<'_>,
        conditions: Option<&TokenStream>,
    ) -> TokenStream {
        let is_optional = matches!(&contract.form, Form::Maybe(_))
            || contract.children().into_iter().any(is_none);
        let is_unspelled = callable.signature.is_none() && callable.inputs.is_empty();
        let is_wrapped = callable.is_wrapped
            || is_optional && is_unspelled && !matches!(contract.form, Form::Function { .. });
        let mut statements = Vec::new();
        for function in functions(contract) {
            let closure = self.closure(function, callable, about);
            let opening = &callable.opening;
            let map = |value: TokenStream, body: TokenStream| match is_wrapped {
                true => emit!(self, let #name = #value.map(|__function| #body);),
                false => emit!(self, let #name = { let __function = #value; #body };),
            };
            statements.push(map(emit!(self, #name #opening), closure));
            for layer in &callable.layers {
                let cast = |ty: &Option<TokenStream>| ty.as_ref().map(|ty| emit!(self, as #ty));
                match layer {
                    Layer::Pointer(pointer, ty) => {
                        let cast = cast(ty);
                        statements.push(map(
                            emit!(self, #name),
                            emit!(self, #pointer::new(__function) #cast),
                        ));
                    }
                    Layer::Reference(reference, ty) => {
                        let cast = cast(ty);
                        let lent = if is_wrapped {
                            emit!(self, match #reference __lent { __rt::Some(__function) => __rt::Some(__function #cast), __rt::None => __rt::None })
                        } else {
                            emit!(self, #reference __lent #cast)
                        };
                        statements.extend([
                            emit!(self, let mut __lent = #name;),
                            emit!(self, let #name = #lent;),
                        ]);
                    }
                    Layer::Outside => statements.push(emit!(self, let #name = &#name;)),
                }
            }
        }
        emit!(self, #(#conditions #statements)*)
    }

    /// The closure that calls `__function`.
    fn closure(&mut self, function: &Contract, callable: &Callable, about: &About) -> TokenStream {
        let Form::Function { parameters, result } = &function.form else {
            return TokenStream::new();
        };
        let names: Vec<Ident> = (0..parameters.len())
            .map(|index| self.ident(&format!("__input{index}")))
            .collect();
        let inferred = Callable::default();

        let mut on_call = TokenStream::new();
        let mut wraps = TokenStream::new();
        for (index, (contract, name)) in parameters.iter().zip(&names).enumerate() {
            let about = about.argument(index + 1);
            let statement = self.enforce(contract, &emit!(self, &#name), &about, false);
            on_call.extend(self.if_call_is_checked(statement));
            wraps.extend(self.wrap_all(
                contract,
                &Wrapping {
                    name,
                    callable: &inferred,
                    about: &about,
                },
                None,
            ));
        }
        let on_return = result.as_deref().map(|contract| {
            let about = about.result();
            let name = self.ident("__result");
            let statement = self.enforce(contract, &emit!(self, __success), &about, false);
            let statement =
                emit!(self, if let __rt::Some(__success) = __rt::outcome(&__result).success(&__result) { #statement });
            let wraps = self.wrap_all(contract, &Wrapping { name: &name, callable: &inferred, about: &about }, None);
            [self.if_call_is_checked(statement), wraps]
        });
        let on_return = on_return.into_iter().flatten();

        // Each call starts from the variables as they were outside.
        let used = mentions(function);
        let mut copies = TokenStream::new();
        for variable in self.variables.iter().filter(|variable| variable.is_set) {
            if variable.is_upper_case() || used.iter().any(|(name, ..)| *name == variable.name) {
                let ident = self.variable_ident(&variable.name);
                copies.extend(emit!(self, let mut #ident = __rt::Clone::clone(&#ident);));
            }
        }
        let types = (0..names.len()).map(|index| {
            callable
                .inputs
                .get(index)?
                .as_ref()
                .map(|ty| emit!(self, : #ty))
        });
        let types: Vec<_> = types.collect();
        // The checks probe the arguments' types, so these must be known before them.
        let inference = (callable.signature.is_none() && types.iter().any(Option::is_none))
            .then(|| emit!(self, if false { let _ = __function(#(#names),*); __rt::never() }));
        let mut closure = emit!(self, move |#(#names #types),*| {
            #inference #copies #on_call #wraps
            let __result = __function(#(#names),*);
            #(#on_return)*
            __result
        });
        if let Some(signature) = &callable.signature {
            closure = with_signature(&closure, signature);
        }
        let values = self.clone_values();
        emit!(self, { let mut __function = __function; #copies #values #closure })
    }

    fn if_call_is_checked(&self, statement: TokenStream) -> TokenStream {
        match self.condition() {
            Some(condition) => emit!(self, if #condition { #statement }),
            None => emit!(self, { #statement }),
        }
    }
}
