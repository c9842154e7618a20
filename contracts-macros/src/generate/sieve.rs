//! What can be said of a contract on elements without looking at each.

use contracts_grammar::__private::ast::{Comparator, Contract, Expr, Form};
use contracts_grammar::__private::check::Bound;
use proc_macro2::TokenStream;

use super::{Generator, balanced, compare};

/// A scan makes every test for every element, so past this many it gains nothing.
const MOST_TESTS: usize = 32;

impl Generator<'_> {
    /// The contract as a `Sieve`, if the vectorised scan can check it.
    pub(super) fn sieve(&mut self, contract: &Contract) -> Option<TokenStream> {
        let mut tests = 0;
        contract.walk(&mut |contract| tests += usize::from(contract.children().is_empty()));
        if tests > MOST_TESTS { None } else { self.sieve_of(contract) }
    }

    /// Comparisons that must all hold become one interval.
    fn sieve_of(&mut self, contract: &Contract) -> Option<TokenStream> {
        let (mut bounds, mut others) = (Vec::new(), Vec::new());
        let mut clauses = vec![contract];
        while let Some(clause) = clauses.pop() {
            match &clause.form {
                Form::All(_) | Form::Described(..) | Form::Isolated(_) => clauses.extend(clause.children()),
                Form::Bare(expr) if self.is_comparison(expr) => bounds.push((Comparator::Eq, expr)),
                Form::Compare(Comparator::Ne, expr) => {
                    let equal = self.between(&[(Comparator::Eq, expr)]);
                    others.push(emit!(self, __rt::scan::Not(#equal)));
                }
                Form::Compare(comparator, expr) => bounds.push((*comparator, expr)),
                Form::Range { .. } => bounds.extend(compare::bounds(clause)),
                Form::Finite => others.push(emit!(self, __rt::scan::Finite)),
                Form::Type(word) => others.push(self.class(word.class)),
                Form::Not(inner) => {
                    let inner = self.sieve_of(inner)?;
                    others.push(emit!(self, __rt::scan::Not(#inner)));
                }
                Form::Any(branches) => {
                    let branches = branches.iter().map(|branch| self.sieve_of(branch)).collect::<Option<_>>()?;
                    others.extend(balanced(branches, &|left, right| emit!(self, __rt::scan::Either(#left, #right))));
                }
                _ => return None,
            }
        }
        if !bounds.is_empty() {
            others.push(self.between(&bounds));
        }
        balanced(others, &|left, right| emit!(self, __rt::scan::Both(#left, #right)))
    }

    fn is_comparison(&self, bare: &Expr) -> bool {
        bare.type_name().is_none() && (bare.variable().is_none() || self.uses().at(bare.span) == Bound::Yes)
    }

    fn between(&mut self, bounds: &[(Comparator, &Expr)]) -> TokenStream {
        let mut pairs = TokenStream::new();
        for (comparator, expr) in bounds {
            let operand = self.operand(expr);
            let (comparator, bound) = (self.comparator(*comparator), self.scalar(&operand));
            pairs.extend(emit!(self, (#comparator, #bound),));
        }
        emit!(self, __rt::scan::Between([#pairs]))
    }

    /// The classes outside which a contract cannot hold, and whether it holds for all inside them.
    pub(super) fn classes(&self, contract: &Contract) -> Option<(TokenStream, bool)> {
        let is_all = match &contract.form {
            Form::Type(word) => return Some((self.class(word.class), true)),
            Form::All(_) | Form::Described(..) | Form::Isolated(_) => true,
            Form::Any(_) => false,
            _ => return None,
        };
        let parts: Vec<_> = contract.children().into_iter().map(|child| self.classes(child)).collect();
        let is_exact = parts.iter().all(|part| matches!(part, Some((_, true))));
        if !is_all && parts.iter().any(Option::is_none) {
            return None;
        }
        let operator = if is_all { emit!(self, &) } else { emit!(self, |) };
        let parts = parts.into_iter().flatten().map(|(class, _)| class).collect();
        Some((balanced(parts, &|left, right| emit!(self, (#left #operator #right)))?, is_exact))
    }
}
