//! Comparisons, ranges and relations.

use contracts_grammar::__private::Class;
use contracts_grammar::__private::ast::{Comparator, Contract, Expr};
use contracts_grammar::__private::check::Bound;
use proc_macro2::{Ident, TokenStream};

use super::operand::need_beside;
use super::positions::Need;
use super::{Generator, Subject};
use crate::forms::{Level, comparisons, has_any_type, links};

impl Generator<'_> {
    pub(super) fn bare(&mut self, whole: &Contract, expr: &Expr, subject: &Subject) -> TokenStream {
        match (
            expr.variable(),
            expr.type_name(),
            self.uses().solved_in(whole),
        ) {
            (Some(name), ..) if self.uses().at(expr.span) != Bound::Yes => {
                self.bind(whole, expr, name, subject)
            }
            (_, Some(name), _) => self.instance(whole, name, subject),
            (.., Some(name)) => self.solve(expr, name, subject),
            _ => self.compare(whole, subject),
        }
    }

    pub(super) fn compare(&mut self, whole: &Contract, subject: &Subject) -> TokenStream {
        let compare = |(comparator, expr)| self.compare_with(whole, comparator, expr, subject);
        let verdicts = comparisons(whole).into_iter().map(compare).collect();
        self.all(verdicts)
    }

    fn compare_with(
        &mut self,
        whole: &Contract,
        comparator: Comparator,
        expr: &Expr,
        subject: &Subject,
    ) -> TokenStream {
        let Subject { value, sight, .. } = subject;
        let test = self.comparator(comparator);
        if let (Level::Size, Some(size)) = (subject.level, self.plain_size(expr)) {
            return self.compare_sizes(&emit!(self, *#value), comparator, &size);
        }
        let (operand, holds);
        if subject.level == Level::Size || !has_any_type(expr) {
            self.need(subject, need_beside(expr));
            operand = self.operand(expr, subject, Some(Need::Class(Class::Number)));
            holds = emit!(self, #sight.is(#value, __rt::#test(#operand)));
        } else if self.generic_tree(subject).is_some() {
            // Generic code has no operators to ask, so it compares only what needs none.
            self.need(subject, Need::Comparable);
            operand = self.operand(expr, subject, Some(Need::Plain));
            holds = emit!(self, #sight.is(#value, __rt::#test(#operand)));
        } else {
            self.look(subject);
            operand = self.operand(expr, subject, None);
            holds = self.pair(
                &emit!(self, &__rt::View(#sight, #value)),
                comparator,
                &operand,
                subject,
            );
        }
        let site = self.site(whole.span);
        let name = self.text_of(expr);
        self.or_note(
            subject,
            holds,
            || emit!(self, #sight.mismatch(#value, __t, (#site, #name), #operand, __rt::debugger(#value).get())),
        )
    }

    pub(super) fn relation(
        &mut self,
        whole: &Contract,
        first: &Expr,
        rest: &[(Comparator, Expr)],
        subject: &Subject,
    ) -> TokenStream {
        let mut verdicts = Vec::new();
        for (left, comparator, right) in links(first, rest) {
            let names = [left, right].map(|side| self.text_of(side));
            let have_types = has_any_type(left) && has_any_type(right);
            let sizes = self.plain_size(left).zip(self.plain_size(right));
            let [left, right] = [(left, right), (right, left)].map(|(side, other)| {
                self.operand(side, subject, (!have_types).then(|| need_beside(other)))
            });
            let symbol = self.comparator(comparator);
            let site = self.site(whole.span);
            let holds = match sizes {
                Some((left, right)) => self.compare_sizes(&left, comparator, &right),
                None if have_types => self.pair(&left, comparator, &right, subject),
                None => emit!(self, __rt::relate(#left, __rt::Comparator::#symbol, #right)),
            };
            verdicts.push(self.or_note(
                subject,
                holds,
                || emit!(self, __t.unrelated(#site, &[#(#names),*], #left, #right)),
            ));
        }
        self.all(verdicts)
    }

    /// Compares two values of any types, by their own operators if they have them.
    fn pair(
        &self,
        left: &TokenStream,
        comparator: Comparator,
        right: &TokenStream,
        subject: &Subject,
    ) -> TokenStream {
        let is_equality = matches!(comparator, Comparator::Eq | Comparator::Ne);
        let method = self.ident(if is_equality { "equality" } else { "ordering" });
        let symbol = self.comparator(comparator);
        let strict = self.answer(subject.is_strict);
        emit!(self, __rt::pair(#left, #right, #strict).#method(#left, __rt::Comparator::#symbol, #right))
    }

    fn compare_sizes(
        &self,
        left: &TokenStream,
        comparator: Comparator,
        right: &TokenStream,
    ) -> TokenStream {
        match comparator {
            Comparator::Eq => emit!(self, (#left == #right)),
            Comparator::Ne => emit!(self, (#left != #right)),
            Comparator::Lt => emit!(self, (#left < #right)),
            Comparator::Le => emit!(self, (#left <= #right)),
            Comparator::Gt => emit!(self, (#left > #right)),
            Comparator::Ge => emit!(self, (#left >= #right)),
        }
    }

    /// The runtime has a variant of `Comparator`, and a test, of this name.
    pub(super) fn comparator(&self, comparator: Comparator) -> Ident {
        self.ident(&format!("{comparator:?}"))
    }

    /// A `bool` as a type.
    pub(super) fn answer(&self, is_yes: bool) -> TokenStream {
        if is_yes {
            emit!(self, __rt::Yes)
        } else {
            emit!(self, __rt::No)
        }
    }
}
