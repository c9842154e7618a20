//! The locals that hold the variables.

use contracts_grammar::__private::hir::{Node, Sort};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote_spanned};

use super::storage::{self, Choice, Location, Storage};
use crate::contracts::Contracts;

pub struct Local {
    pub name: String,
    pub storage: Storage,
    /// Code that may give it a value has been written.
    pub may_be_set: bool,
    /// A named contract for any type has bound it, to a value whose type it does not know.
    pub is_generic: bool,
    /// Where a [`Storage::Usize`] got its value. Any other variable keeps that at run time.
    pub origin: Option<String>,
    pub last_use: Option<Location>,
    pub has_one_binder: bool,
}

pub struct Variables {
    locals: Vec<Local>,
    /// Declarations of the temporaries that variables borrow.
    pub owners: TokenStream,
}

impl Local {
    pub fn ident(&self, span: Span) -> Ident {
        Ident::new(&format!("__{}_", self.name), span)
    }

    pub fn is_upper_case(&self) -> bool {
        !matches!(self.storage, Storage::Borrowed | Storage::Copied)
    }

    pub fn is_usize(&self) -> bool {
        matches!(self.storage, Storage::Usize { .. })
    }

    /// How reports and named contracts know it.
    pub fn label(&self) -> String {
        if self.storage == Storage::Run {
            format!("{}...", self.name)
        } else {
            self.name.clone()
        }
    }

    /// Its value as a `usize`, where a length or an axis is sure to have bound it.
    pub fn size(&self, span: Span) -> TokenStream {
        let ident = self.ident(span);
        if self.is_usize() {
            ident.into_token_stream()
        } else {
            quote_spanned!(span=> #ident.size())
        }
    }

    fn declaration(&self, span: Span) -> Option<TokenStream> {
        let unbound = match self.storage {
            Storage::Usize { .. } => quote_spanned!(span=> 0_usize),
            Storage::Size => quote_spanned!(span=> __rt::Variable::<__rt::usize>::UNBOUND),
            Storage::Integer => quote_spanned!(span=> __rt::Variable::<__rt::Number>::UNBOUND),
            Storage::Run => quote_spanned!(span=> __rt::Variable::<__rt::Axes<'_>>::UNBOUND),
            // Its type is inferred from the code that sets it.
            Storage::Borrowed | Storage::Copied if !self.may_be_set => return None,
            Storage::Borrowed | Storage::Copied => quote_spanned!(span=> __rt::Variable::UNBOUND),
        };
        let ident = self.ident(span);
        Some(quote_spanned!(span=> let mut #ident = #unbound;))
    }
}

impl Variables {
    pub fn new(contracts: &Contracts, sizes_are_given: bool) -> Variables {
        let choices = storage::choose(contracts, sizes_are_given);
        let mut locals = Vec::new();
        for (
            declared,
            Choice {
                storage,
                last_use,
                has_one_binder,
            },
        ) in contracts.variables.iter().zip(choices)
        {
            locals.push(Local {
                name: declared.name.clone(),
                storage,
                may_be_set: sizes_are_given && declared.sort != Sort::Value,
                is_generic: false,
                origin: None,
                last_use,
                has_one_binder,
            });
        }
        Variables {
            locals,
            owners: TokenStream::new(),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Local> {
        self.locals.iter()
    }

    pub fn get(&self, name: &str) -> &Local {
        self.iter()
            .find(|local| local.name == name)
            .expect("every variable is declared")
    }

    /// Notes that the code in hand may bind a variable.
    pub fn set(&mut self, name: &str) -> &mut Local {
        let found = self.locals.iter_mut().find(|local| local.name == name);
        let local = found.expect("every variable is declared");
        local.may_be_set = true;
        local
    }

    /// The names of the lower-case variables that no code so far can have set.
    pub fn unset(&self) -> Vec<String> {
        let unset = self
            .iter()
            .filter(|local| !local.is_upper_case() && !local.may_be_set);
        unset.map(|local| local.name.clone()).collect()
    }

    /// Declares those among `names` that have been set since, and then forgets that they were.
    pub fn confine(&mut self, names: &[String], span: Span) -> TokenStream {
        let mut statements = TokenStream::new();
        for local in &mut self.locals {
            if names.contains(&local.name) {
                statements.extend(local.declaration(span));
                local.may_be_set = false;
            }
        }
        statements
    }

    /// The sizes that can be without a value, and that the contracts so far may have set.
    pub fn sizes_that_may_be_set(&self) -> Vec<String> {
        let sizes = self.iter().filter(|local| {
            local.may_be_set && matches!(local.storage, Storage::Size | Storage::Integer)
        });
        sizes.map(|local| local.name.clone()).collect()
    }

    /// Declares these once more. Reports outside still name the first declaration, which stays unbound.
    pub fn shadow(&self, names: &[String], span: Span) -> TokenStream {
        names
            .iter()
            .filter_map(|name| self.get(name).declaration(span))
            .collect()
    }

    /// In a loop, code that comes before a binder may run after it. So the sizes of a contract count
    /// as set from its start.
    pub fn enter(&mut self, contract: &Node) {
        for variable in contract.variables() {
            if matches!(
                self.get(&variable.name).storage,
                Storage::Size | Storage::Integer | Storage::Run
            ) {
                self.set(&variable.name);
            }
        }
    }

    /// Declares the variables that borrow nothing. The checks must have been written.
    pub fn declare_owning(&self, span: Span) -> TokenStream {
        let owning = self
            .iter()
            .filter(|local| local.storage != Storage::Borrowed);
        owning.filter_map(|local| local.declaration(span)).collect()
    }

    pub fn declare_lower_case(&self, span: Span) -> TokenStream {
        let lower_case = self.iter().filter(|local| !local.is_upper_case());
        lower_case
            .filter_map(|local| local.declaration(span))
            .collect()
    }

    /// Declares the variables that borrow, which must be out of scope before the body can move what they borrow.
    pub fn declare_borrowing(&self, span: Span) -> TokenStream {
        let mut statements = self.owners.clone();
        let borrowing = self
            .iter()
            .filter(|local| local.storage == Storage::Borrowed);
        statements.extend(borrowing.filter_map(|local| local.declaration(span)));
        statements
    }
}
