//! Function contracts: a closure that checks each call takes the place of the user's.

use contracts_grammar::__private::ast::{Contract, Form};
use contracts_grammar::__private::check::{Runs, Sort};
use proc_macro2::{Ident, TokenStream};

use super::{About, Generator};
use crate::valid::{functions, is_none};

/// What the source says of a closure's type. Inference supplies the rest.
#[derive(Clone, Default)]
pub struct Callable {
    /// The types of its parameters, where they are spelled.
    pub inputs: Vec<Option<syn::Type>>,
    /// A function `__signature` that gives a closure its signature, if its result borrows from an argument.
    pub hint: Option<TokenStream>,
    /// In an `Option` or a `Result`.
    pub is_wrapped: bool,
    /// A path like `Box`, whose `new` makes the declared type.
    pub pointer: Option<TokenStream>,
    /// `&` or `&mut`.
    pub reference: Option<TokenStream>,
    /// The declared type, if it is a trait object that the new closure can become.
    pub object: Option<syn::Type>,
}

/// Which closure to wrap.
pub struct Wrapping<'w> {
    pub name: &'w Ident,
    /// The `#[cfg]` attributes of its parameter.
    pub conditions: Option<&'w TokenStream>,
    pub callable: &'w Callable,
    /// Its blame is for a bad result.
    pub about: &'w About,
}

impl<'a> Generator<'a> {
    /// Statements that shadow `name`. Their `$values` are left for [`copy_scoped`](Self::copy_scoped).
    pub fn wrap(&mut self, index: usize, wrapping: &Wrapping<'_>) -> TokenStream {
        let contract = self.select(index);
        let (statements, Wrapping { name, conditions, .. }) = (self.wrap_all(contract, wrapping), wrapping);
        if statements.is_empty() || self.contracts.sources[index].mode.runs != Runs::Never {
            return statements;
        }
        emit!(self, if false { #statements #conditions let _ = &#name; __rt::never() })
    }

    fn wrap_all(
        &mut self,
        contract: &'a Contract,
        Wrapping { name, conditions, callable, about }: &Wrapping<'_>,
    ) -> TokenStream {
        let mut statements = TokenStream::new();
        let is_optional = matches!(&contract.form, Form::Maybe(_)) || contract.children().into_iter().any(is_none);
        let is_wrapped = callable.is_wrapped
            || is_optional && callable.inputs.is_empty() && !matches!(contract.form, Form::Function { .. });
        let declared = callable.object.as_ref().map(|ty| emit!(self, : #ty));
        for function in functions(contract) {
            let mut closure = self.closure(function, callable, about);
            if let Some(pointer) = &callable.pointer {
                let cast = callable.object.as_ref().map(|_| emit!(self, as _));
                closure = emit!(self, #pointer::new(#closure) #cast);
            }
            let wrapped = if is_wrapped {
                emit!(self, #name.map(|__function| #closure))
            } else {
                emit!(self, { let __function = #name; #closure })
            };
            statements.extend(match &callable.reference {
                None => emit!(self, #conditions let #name #declared = #wrapped;),
                Some(reference) if is_wrapped => emit!(self,
                    #conditions let mut __lent = #wrapped;
                    #conditions let #name #declared = match #reference __lent {
                        __rt::Some(__function) => __rt::Some(__function),
                        __rt::None => __rt::None,
                    };
                ),
                Some(reference) => emit!(self, #conditions let mut __lent = #wrapped; #conditions let #name #declared = #reference __lent;),
            });
        }
        statements
    }

    /// The closure that calls `__function`.
    fn closure(&mut self, function: &'a Contract, callable: &Callable, about: &About) -> TokenStream {
        let Form::Function { parameters, result } = &function.form else { return TokenStream::new() };
        let names: Vec<Ident> = (0..parameters.len()).map(|index| self.ident(&format!("__argument{index}"))).collect();
        let inferred = Callable::default();

        let (mut on_call, mut wraps) = (TokenStream::new(), TokenStream::new());
        for (index, (contract, name)) in parameters.iter().zip(&names).enumerate() {
            let subject = format!("argument {} of {}", index + 1, about.subject);
            let about = About { subject, blame: about.blame.opposite(), function: about.function.clone() };
            let statement = self.enforce(contract, &about);
            on_call.extend(self.if_it_runs(emit!(self, let __value = &#name; #statement)));
            wraps.extend(
                self.wrap_all(contract, &Wrapping { name, conditions: None, callable: &inferred, about: &about }),
            );
        }
        let on_return =
            result.as_deref().map(|contract| {
                let about = About { subject: format!("the result of {}", about.subject), ..about.clone() };
                let mut statements = self.enforce_on_result(contract, &about);
                let name = self.ident("__result");
                statements.extend(self.wrap_all(
                    contract,
                    &Wrapping { name: &name, conditions: None, callable: &inferred, about: &about },
                ));
                statements
            });

        // Each call starts from the variables as they were outside.
        let mut copies = TokenStream::new();
        let scoped = self.scoped.iter().map(|scoped| &scoped.ident);
        let scoped: TokenStream = scoped.map(|name| emit!(self, let #name = __rt::Clone::clone(&#name);)).collect();
        for variable in self.value_variables(function) {
            copies.extend(emit!(self, let mut #variable = __rt::Clone::clone(&#variable);));
        }
        // Without runs the wrapper can be `Copy`, if the closure is.
        let (outer, sizes) = if self.contracts.plan.variables.of_sort(Sort::Run).is_empty() {
            (
                emit!(self, let __sizes = __s.sizes;),
                emit!(self, let mut __s = __rt::Sizes { sizes: __sizes, runs: [] };),
            )
        } else {
            (emit!(self, let __s = __s.saved();), emit!(self, let mut __s = __s.saved();))
        };
        let types = (0..names.len()).map(|index| callable.inputs.get(index)?.as_ref().map(|ty| emit!(self, : #ty)));
        let types: Vec<_> = types.collect();
        // The checks probe the arguments' types, so these must be known before them.
        let inference = types
            .iter()
            .any(Option::is_none)
            .then(|| emit!(self, if false { let _ = __function(#(#names),*); __rt::never() }));
        let closure = emit!(self, move |#(#names #types),*| {
            #inference
            #sizes
            #copies
            #on_call
            #wraps
            let __result = __function(#(#names),*);
            #on_return
            __result
        });
        match &callable.hint {
            Some(hint) => {
                emit!(self, { #hint let mut __function = __function; #outer #copies #scoped __signature(#closure) })
            }
            None => emit!(self, { let mut __function = __function; #outer #copies #scoped #closure }),
        }
    }
}
