//! `array[…]`, `[…]` and `shape`.

use contracts_grammar::__private::Class;
use contracts_grammar::__private::ast::{Axis, Contract, Form};
use proc_macro2::{Literal, TokenStream};

use super::positions::{Need, Part};
use super::{Generator, Subject};
use crate::forms::{Level, fixed_size, given};

pub(super) struct Shape<'a> {
    pub axes: &'a [Axis],
    /// Where `...` stands.
    pub run: Option<usize>,
    /// The number of axes beside that.
    pub rank: usize,
    /// Whether a column or a row counts as a matrix, and not as a vector.
    pub as_matrix: bool,
}

impl<'a> Shape<'a> {
    pub fn new(axes: &'a [Axis]) -> Self {
        let run = axes
            .iter()
            .position(|axis| matches!(axis, Axis::Run { .. }));
        let rank = axes.len() - usize::from(run.is_some());
        let ends_in_one =
            matches!(axes.last(), Some(Axis::One(size)) if fixed_size(size) == Some(1));
        Shape {
            axes,
            run,
            rank,
            as_matrix: rank == 2 || run.is_some() && ends_in_one,
        }
    }

    /// Which axis of the array one of these is. After `...` it is negative, and counts from the end.
    pub fn place(&self, index: usize) -> isize {
        let is_after_run = self.run.is_some_and(|run| index > run);
        index as isize
            - if is_after_run {
                self.axes.len() as isize
            } else {
                0
            }
    }

    pub fn words(&self, index: usize) -> String {
        match self.place(index) {
            -1 => "the last axis".to_owned(),
            place => format!("axis {place}"),
        }
    }
}

impl Generator<'_> {
    /// The subject, as an array whose axes have the lengths that it holds.
    pub(super) fn as_axes(&mut self, list: &Subject) -> Subject {
        let length = self.part(list, Part::Item, "an element");
        self.need(list, Need::Axes);
        self.need(list, Need::Flat);
        self.need(&length, Need::Class(Class::Int));
        let Subject {
            sight, position, ..
        } = self.part(list, Part::AsAxes, "");
        Subject {
            sight,
            position,
            level: Level::Axes,
            ..list.clone()
        }
    }

    pub(super) fn axes(
        &mut self,
        whole: &Contract,
        axes: &[Axis],
        subject: &Subject,
    ) -> TokenStream {
        let Subject {
            value,
            sight,
            origin,
            ..
        } = subject;
        let shape = Shape::new(axes);
        let Shape {
            run,
            rank,
            as_matrix,
            ..
        } = shape;
        self.need(subject, Need::Class(Class::Array));
        self.need(
            subject,
            if run.is_some() {
                Need::LeastRank(rank)
            } else {
                Need::Rank(rank)
            },
        );
        let names: Vec<_> = axes.iter().map(|_| self.local("n")).collect();
        let mut assignments = TokenStream::new();
        let mut clauses = Vec::new();
        for (index, (axis, name)) in axes.iter().zip(&names).enumerate() {
            match axis {
                Axis::One(Contract {
                    form: Form::Anything,
                    ..
                })
                | Axis::Run { name: None, .. } => {}
                Axis::One(size) => {
                    if let Some(plain) =
                        self.plain_binder(size, &subject.inside(&shape.words(index)).origin)
                    {
                        assignments.extend(emit!(self, #plain = #name;));
                        continue;
                    }
                    let holds = self.on_size(size, subject, &shape.words(index), name);
                    let from_end = axes.len() - index;
                    let step = match shape.place(index) {
                        0.. => emit!(self, Axis(#index)),
                        _ => emit!(self, Axis(#sight.rank(#value, #as_matrix) - #from_end)),
                    };
                    clauses.push(self.or_within(subject, holds, step));
                }
                Axis::Run {
                    span,
                    name: Some(variable),
                } => {
                    let variable = self.set(variable);
                    let holds = emit!(self, #sight.bind_run(#value, (#name, #as_matrix), &mut #variable, #origin));
                    clauses.push(self.or_fault(subject, holds, *span, "WrongRun"));
                }
            }
        }
        let (read, pattern) = match run {
            None => (emit!(self, #sight.axes(#value)), emit!(self, [#(#names),*])),
            Some(run) => {
                let first = &names[..run];
                let middle = &names[run];
                let last = &names[run + 1..];
                (
                    emit!(self, #sight.ends(#value, #as_matrix)),
                    emit!(self, ([#(#first),*], #middle, [#(#last),*])),
                )
            }
        };
        let holds = self.all(clauses);
        let wrong_rank = self.wrong_rank(whole, &shape, subject);
        emit!(self, (match #read { __rt::Some(#pattern) => { #assignments #holds } __rt::None => #wrong_rank }))
    }

    fn wrong_rank(&self, whole: &Contract, shape: &Shape<'_>, subject: &Subject) -> TokenStream {
        if !subject.is_traced {
            return emit!(self, false);
        }
        let Subject { value, sight, .. } = subject;
        let site = self.site(whole.span);
        let rank = Literal::usize_unsuffixed(shape.rank);
        let or_more = shape.run.is_some();
        emit!(self, #sight.fault(#value, __t, #site, match #sight.is(#value, __rt::Class::Array) {
            true => __rt::Problem::WrongRank { rank: #rank, or_more: #or_more },
            false => __rt::Problem::Mismatch,
        }))
    }

    pub(super) fn shape(
        &mut self,
        whole: &Contract,
        rank: &Option<Box<Contract>>,
        lengths: &Option<Box<Contract>>,
        subject: &Subject,
    ) -> TokenStream {
        let Subject { value, sight, .. } = subject;
        let mut clauses = vec![self.is(subject, Class::Array, whole)];
        if let Some(rank) = given(rank) {
            fixed_size(rank)
                .into_iter()
                .for_each(|rank| self.need(subject, Need::Rank(rank)));
            let as_matrix = fixed_size(rank) == Some(2);
            let holds = self.size(
                rank,
                subject,
                "the rank",
                &emit!(self, #sight.rank(#value, #as_matrix)),
            );
            clauses.push(self.or_within(subject, holds, emit!(self, Rank)));
        }
        if let Some(lengths) = given(lengths) {
            let list = self.derived(subject, "the shape");
            let holds = self.on_value(lengths, &list, &emit!(self, &#sight.shape(#value)));
            clauses.push(self.or_within(subject, holds, emit!(self, Shape)));
        }
        self.all(clauses)
    }
}
