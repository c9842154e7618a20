//! The `assert_contract!`s in a function's body. [`crate::body_sizes`] says how they get its sizes.

use contracts_grammar::__private::hir::Sort;
use contracts_grammar::__private::resolve::{Declaration, Stage};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::receiver::length_of_item;
use crate::arguments::Arguments;
use crate::assertion::{self, Sizes};
use crate::body_sizes::{Mark, lent_scope, lent_size, sizes_among, tripwire};
use crate::contracts::Contracts;
use crate::errors::Errors;
use crate::fragment::{hygienic, mentions, starts_path_separator, with_stream};

const MACRO: &str = "assert_contract";

/// What the statements in a body ask of the function's own checks.
#[derive(Default)]
pub struct Assertions {
    pub are_there: bool,
    pub sizes: Vec<Declaration>,
    /// One uses a named contract, which sees every size.
    sees_all_sizes: bool,
    /// One has `else` or `fallible`.
    pub may_leave: bool,
}

impl Assertions {
    pub fn find(body: &Group) -> Assertions {
        let mut assertions = Assertions::default();
        if mentions(body.stream(), MACRO) {
            assertions.are_there = true;
            assertions.collect(body.stream());
        }
        assertions
    }

    fn collect(&mut self, tokens: TokenStream) {
        let tokens: Vec<TokenTree> = tokens.into_iter().collect();
        for (index, token) in tokens.iter().enumerate() {
            if let Some(call) = Call::at(&tokens[index..]) {
                self.sizes
                    .extend(sizes_among(&call.contracts.variables).cloned());
                self.sees_all_sizes |= call.uses_a_name();
                self.may_leave |= call
                    .contracts
                    .sources()
                    .any(|source| source.mode.on_failure.is_result());
            } else if let TokenTree::Group(group) = token {
                self.collect(group.stream());
            }
        }
    }

    /// The sizes of the function that the statements may read.
    pub fn read_among(&self, contracts: &Contracts) -> Vec<Declaration> {
        let is_read = |size: &&Declaration| {
            self.sees_all_sizes || self.sizes.iter().any(|used| used.name == size.name)
        };
        sizes_on_entry(contracts).filter(is_read).cloned().collect()
    }

    /// The body, with the sizes handed from one statement to the next. The function has bound those in `known`.
    pub fn connect(&self, body: &Group, known: &[Declaration]) -> Group {
        let mark = Mark {
            span: Span::mixed_site(),
            must_bind: self.may_leave,
        };
        connect(body, known.to_vec(), mark)
    }
}

/// A size that only a check on exit has is nothing to the body.
pub fn sizes_on_entry(contracts: &Contracts) -> impl Iterator<Item = &Declaration> {
    let is_on_entry = |size: &&Declaration| {
        let mut steps = contracts
            .steps
            .iter()
            .filter(|step| step.source.stage == Stage::Entry);
        steps.any(|step| {
            step.contract
                .variables()
                .iter()
                .any(|used| used.name == size.name)
        })
    };
    sizes_among(&contracts.variables).filter(is_on_entry)
}

/// The statements that make a size, which is in the `Variable` that `value` gives, known to the rest of a block.
pub fn make_known(size: &Declaration, value: &TokenStream) -> TokenStream {
    let known = known_size(&size.name);
    // A run is not `Copy`, and so would move into the first `move` closure.
    let borrow = (size.sort == Sort::Run).then_some(quote!(&));
    quote_spanned!(hygienic(Span::call_site())=> let #known = #borrow #value;)
}

pub fn unbound(size: &Declaration) -> TokenStream {
    let span = hygienic(Span::call_site());
    match size.sort {
        Sort::Run => quote_spanned!(span=> __rt::Variable::<__rt::Axes<'_>>::UNBOUND),
        Sort::Size | Sort::Value => quote_spanned!(span=> __rt::Variable::<__rt::Number>::UNBOUND),
    }
}

/// The items that refuse a statement which this module cannot see.
pub fn tripwires<'a>(sizes: impl Iterator<Item = &'a Declaration>) -> TokenStream {
    let span = hygienic(Span::call_site());
    let mut names: Vec<&str> = sizes.map(|size| size.name.as_str()).collect();
    names.sort_unstable();
    names.dedup();
    let tripwires = names.iter().map(|name| tripwire(name, span));
    quote_spanned!(span=> #(struct #tripwires;)*)
}

fn known_size(name: &str) -> Ident {
    Ident::new(&format!("__known_{name}"), Span::mixed_site())
}

/// A call that reads as ours. Any other is left alone, to report its own errors.
struct Call {
    /// The number of its tokens.
    length: usize,
    arguments: Group,
    contracts: Contracts,
}

impl Call {
    fn at(tokens: &[TokenTree]) -> Option<Call> {
        let is_in_path = |token: &&TokenTree| match token {
            TokenTree::Ident(word) => word != MACRO,
            TokenTree::Punct(punct) => punct.as_char() == ':',
            TokenTree::Group(_) | TokenTree::Literal(_) => false,
        };
        let mut prefix = 0;
        if tokens.iter().take(2).any(starts_path_separator) {
            prefix = tokens.iter().take_while(is_in_path).count();
        }
        let [
            TokenTree::Ident(name),
            TokenTree::Punct(bang),
            TokenTree::Group(arguments),
            ..,
        ] = &tokens[prefix..]
        else {
            return None;
        };
        if name != MACRO || bang.as_char() != '!' {
            return None;
        }
        let mut errors = Errors::default();
        let parsed = Arguments::parse(arguments.stream(), &mut errors);
        let contracts = assertion::read(&parsed, Sizes::FromTheAttribute, &mut errors)?;
        Some(Call {
            length: prefix + 3,
            arguments: arguments.clone(),
            contracts,
        })
    }

    fn uses_a_name(&self) -> bool {
        self.contracts
            .steps
            .iter()
            .any(|step| step.contract.has_call())
    }

    /// Declares what the call takes. A size that it can only read, and that is not known, is left
    /// out, and so is a compile error.
    fn lend(&self, known: &[Declaration], mark: Mark) -> (TokenStream, Vec<Declaration>) {
        let span = hygienic(Span::call_site());
        let mut statements = TokenStream::new();
        let mut lent_sizes = Vec::new();
        for size in sizes_among(&self.contracts.variables) {
            let may_bind = self
                .contracts
                .steps
                .iter()
                .any(|step| step.contract.newly_bound().contains(&size.name.as_str()));
            let outer = known_size(&size.name);
            let value = match known.iter().find(|known| known.name == size.name) {
                Some(known) if known.sort == Sort::Run => {
                    quote_spanned!(span=> __rt::Clone::clone(#outer))
                }
                Some(_) => quote!(#outer),
                None if may_bind => unbound(size),
                None => continue,
            };
            let lent = lent_size(&size.name, mark.span);
            statements.extend(quote_spanned!(span=> let mut #lent = #value;));
            lent_sizes.push(size.clone());
        }
        if self.uses_a_name() {
            let scope = lent_scope(mark.span);
            statements.extend(quote_spanned!(span=> let #scope = &();));
            for size in known {
                let label = if size.sort == Sort::Run {
                    format!("{}...", size.name)
                } else {
                    size.name.clone()
                };
                let value = known_size(&size.name);
                statements.extend(quote_spanned! {span=>
                    let #scope = &__rt::Frame { names: &[__rt::Name::Alone { name: #label }], values: #value, outer: #scope };
                });
            }
        }
        (statements, lent_sizes)
    }
}

fn connect(group: &Group, mut known: Vec<Declaration>, mark: Mark) -> Group {
    let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
    let mut connected = TokenStream::new();
    let mut next = 0;
    while let Some(token) = tokens.get(next) {
        let (done, rest) = tokens.split_at(next);
        if let Some(length) = length_of_item(rest) {
            connected.extend(rest[..length].iter().cloned());
            next += length;
        } else if let Some(call) = Call::at(rest) {
            let (lend, lent_sizes) = call.lend(&known, mark);
            let path = &rest[..call.length - 1];
            let marked = [mark.to_tokens(), call.arguments.stream()]
                .into_iter()
                .collect();
            let arguments = with_stream(&call.arguments, marked);
            next += call.length;
            let is_statement = group.delimiter() == Delimiter::Brace
                && starts_a_statement(done)
                && (is_semicolon(tokens.get(next)) || arguments.delimiter() == Delimiter::Brace);
            if is_statement {
                connected.extend(quote!(#lend #(#path)* #arguments;));
                next += usize::from(is_semicolon(tokens.get(next)));
                for size in lent_sizes {
                    let lent = lent_size(&size.name, mark.span);
                    connected.extend(make_known(&size, &quote!(#lent)));
                    known.retain(|outer| outer.name != size.name);
                    known.push(size);
                }
            } else {
                connected.extend(
                    quote_spanned!(hygienic(arguments.span())=> { #lend #(#path)* #arguments }),
                );
            }
        } else {
            connected.extend([match token {
                TokenTree::Group(inner) if mentions(inner.stream(), MACRO) => {
                    connect(inner, known.clone(), mark).into()
                }
                other => other.clone(),
            }]);
            next += 1;
        }
    }
    with_stream(group, connected)
}

fn starts_a_statement(before: &[TokenTree]) -> bool {
    match before.last() {
        Some(TokenTree::Group(group)) => {
            matches!(group.delimiter(), Delimiter::Brace | Delimiter::None)
        }
        last => last.is_none() || is_semicolon(last),
    }
}

fn is_semicolon(token: Option<&TokenTree>) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == ';')
}
