//! `array` and `shape`.

use contracts_grammar::__private::ast::{Axis, Contract, Form};
use proc_macro2::TokenStream;

use super::containers::{Optional, fixed_size, given};
use super::{Generator, Subject, site};

impl<'a> Generator<'a> {
    pub(super) fn array(
        &mut self,
        whole: &Contract,
        axes: Option<&'a [Axis]>,
        elements: &'a Optional,
        subject: &Subject,
    ) -> TokenStream {
        let mut clauses = match axes {
            Some(axes) => self.axes(whole, axes, subject),
            None => vec![self.is(subject, "array", whole)],
        };
        clauses.extend(given(elements).map(|elements| self.elements(elements, subject, true)));
        self.all(clauses)
    }

    fn axes(&mut self, whole: &Contract, axes: &'a [Axis], subject: &Subject) -> Vec<TokenStream> {
        let run = axes.iter().position(|axis| matches!(axis, Axis::Run { .. }));
        let (rank, has_run) = (axes.len() - usize::from(run.is_some()), run.is_some());
        let refusal = self.require_count(subject, if has_run { "AdmitsLeastRank" } else { "AdmitsRank" }, rank);
        let (view, required, whole_site) = (&subject.view, self.require(subject, "array"), site(whole.span));
        let mut clauses = vec![emit!(self, ({ #refusal #required.has_rank(__t, #whole_site, #rank, #has_run) }))];
        for (index, axis) in axes.iter().enumerate() {
            let after = axes.len() - 1 - index;
            match axis {
                Axis::One(size) if size.form != Form::Anything => {
                    let (what, index) = match after {
                        _ if run.is_none_or(|run| index < run) => (format!("axis {index}"), emit!(self, #index)),
                        0 => ("the last axis".to_owned(), emit!(self, #view.rank(#rank) - 1)),
                        _ => (format!("axis -{}", after + 1), emit!(self, #view.rank(#rank) - 1 - #after)),
                    };
                    if let Some(variable) = self.size_variable(size) {
                        let (site, origin) = (site(size.span), format!("{what} of {}", subject.origin));
                        clauses.push(emit!(self, #view.bind_axis(__t, #site, #index, &mut #variable, #origin)));
                        continue;
                    }
                    let (length, step) = (emit!(self, #view.axis(#index)), emit!(self, Axis(#index)));
                    clauses.push(self.size(size, subject, &what, length, step));
                }
                Axis::Run { span, name: Some(name) } => {
                    let (variable, origin, site) = (self.variable(name), &subject.origin, site(*span));
                    clauses.push(emit!(self, #view.bind_run(__t, #site, (#index, #after), &mut #variable, #origin)));
                }
                _ => {}
            }
        }
        clauses
    }

    pub(super) fn shape(
        &mut self,
        whole: &Contract,
        rank: &'a Optional,
        lengths: &'a Optional,
        subject: &Subject,
    ) -> TokenStream {
        let (view, mut clauses) = (&subject.view, vec![self.is(subject, "array", whole)]);
        if let Some(rank) = given(rank) {
            let fixed = fixed_size(rank);
            let refusal = fixed.map(|rank| self.require_count(subject, "AdmitsRank", rank));
            let at_least = fixed.unwrap_or(0);
            let check = self.size(rank, subject, "the rank", emit!(self, #view.rank(#at_least)), emit!(self, Rank));
            clauses.push(emit!(self, ({ #refusal #check })));
        }
        if let Some(lengths) = given(lengths) {
            let check = self.on_value(lengths, &self.part(subject, format!("the shape of {}", subject.origin)));
            clauses.push(
                emit!(self, ({ let __value = &#view.shape(); (#check) || #view.within(__t, __rt::Step::Shape) })),
            );
        }
        self.all(clauses)
    }

    /// A statement that refuses a type which fixes another count. `admits` is the runtime's trait for it.
    pub(super) fn require_count(&mut self, subject: &Subject, admits: &str, count: usize) -> TokenStream {
        let (view, admits) = (&subject.view, self.ident(admits));
        match (&mut self.positions, subject.position) {
            _ if !subject.is_strict => {}
            (Some(positions), Some(position)) => positions.require_count(position, &admits, count),
            _ => return emit!(self, __rt::#admits::<_, #count>::of(__rt::counts(#view).count());),
        }
        TokenStream::new()
    }
}
