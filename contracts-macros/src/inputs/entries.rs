//! Code that turns what the runtime has made into typed inputs.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};
use syn::spanned::Spanned;

use crate::fragment::{self, hygienic};
use crate::generate::Context;
use crate::source::Parameter;

/// The inputs of a test or of `inputs!`.
#[derive(Default)]
pub struct Entries {
    /// A receiver is called `self`, but has another `ident`.
    pub parameters: Vec<Parameter>,
    /// The names of those that come from a strategy, each with the local that holds that.
    pub strategies: Vec<(String, Ident)>,
    /// See [`Context::may_reenter`].
    pub may_reenter: bool,
}

/// The runtime's `Builder` for a type. All uses have the type's span, so a type without one is one error.
pub fn builder_of_type(ty: &(impl ToTokens + Spanned)) -> TokenStream {
    quote_spanned!(hygienic(ty.span())=> __rt::inputs::of::<#ty>().builder())
}

impl Entries {
    pub fn context(&self) -> Context<'_> {
        Context {
            parameters: &self.parameters,
            this: self.this().cloned(),
            may_reenter: self.may_reenter,
            ..Context::default()
        }
    }

    fn this(&self) -> Option<&Ident> {
        Some(&self.parameters[self.position("self")?].ident)
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.parameters
            .iter()
            .position(|parameter| parameter.name == name)
    }

    pub fn strategy(&self, name: &str) -> Option<&Ident> {
        let found = self.strategies.iter().find(|(own, _)| own == name);
        found.map(|(_, local)| local)
    }

    pub fn builder(&self, index: usize) -> TokenStream {
        let Parameter { name, ty, .. } = &self.parameters[index];
        match self.strategy(name) {
            Some(local) => {
                quote_spanned!(local.span()=> __rt::inputs::given::<#ty, _>(#local).builder(#local))
            }
            None => builder_of_type(ty),
        }
    }

    /// An input, in a closure that has `__made` and returns an `Option`.
    pub fn build(&self, index: usize) -> TokenStream {
        let builder = self.builder(index);
        quote_spanned!(hygienic(Span::call_site())=> __made.input(#index, #builder)?)
    }

    /// Statements that give some inputs their names.
    pub fn declare(&self, indices: impl IntoIterator<Item = usize>) -> TokenStream {
        let mut statements = TokenStream::new();
        for index in indices {
            let ident = &self.parameters[index].ident;
            let value = self.build(index);
            statements.extend(
                quote_spanned!(hygienic(Span::call_site())=> let #ident = #value; let _ = &#ident;),
            );
        }
        statements
    }

    /// The inputs that some Rust code reads.
    pub fn read_by(&self, code: &str) -> Vec<usize> {
        let tokens = fragment::tokens(code, Span::call_site());
        let is_read =
            |index: &usize| fragment::mentions(tokens.clone(), &self.parameters[*index].name);
        (0..self.parameters.len()).filter(is_read).collect()
    }

    /// Lets the user's code see the inputs that have been [declared](Self::declare).
    pub fn resolve(&self, code: TokenStream) -> TokenStream {
        let idents: Vec<&Ident> = self
            .parameters
            .iter()
            .map(|parameter| &parameter.ident)
            .collect();
        fragment::resolve(code, &idents, self.this())
    }
}
