//! The variables that contracts share.

use super::{Axes, Event, Number, Scalar, Seen, Trace, UNBOUND};

/// Written once, unless a failed branch is undone.
#[derive(Clone, Copy)]
pub struct Variable<V> {
    pub(crate) name: &'static str,
    pub(crate) value: Option<V>,
    /// Where the value came from, in words.
    pub(crate) origin: &'static str,
}

/// The upper-case variables of one call.
#[derive(Clone)]
pub struct Sizes<const SIZES: usize, const RUNS: usize> {
    pub sizes: [Variable<Number>; SIZES],
    pub runs: [Variable<Axes>; RUNS],
}

/// The upper-case variables that a named contract can see.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    sizes: &'a [Variable<Number>],
    runs: &'a [Variable<Axes>],
    outer: Option<&'a Scope<'a>>,
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub const fn variable<V>(name: &'static str) -> Variable<V> {
    Variable { name, value: None, origin: "" }
}

impl<V> Variable<V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_unbound(&self) -> bool {
        self.value.is_none()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn set(&mut self, value: V, origin: &'static str) {
        self.value = Some(value);
        self.origin = origin;
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn unbind_if(&mut self, was_unbound: bool) {
        if was_unbound {
            self.value = None;
        }
    }
}

impl<V: Clone> Variable<V> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn inherit(&mut self, others: &[Variable<V>]) {
        for other in others {
            if self.value.is_none() && other.name == self.name {
                self.clone_from(other);
            }
        }
    }
}

impl Variable<Number> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn number(&self) -> Number {
        match self.value {
            Some(number) => number,
            None => UNBOUND,
        }
    }

    /// The value of a variable that a length or an axis has matched.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn size(&self) -> usize {
        match self.value {
            Some(Number::Int(size)) => size as usize,
            _ => unreachable!("a size that is sure to be bound"),
        }
    }
}

impl<const SIZES: usize, const RUNS: usize> Sizes<SIZES, RUNS> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn scope<'a>(&'a self, outer: Option<&'a Scope<'a>>) -> Scope<'a> {
        Scope { sizes: &self.sizes, runs: &self.runs, outer }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn saved(&self) -> Self {
        self.clone()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn restore(&mut self, before: Self) {
        *self = before;
    }

    /// Starts a named contract. Its first variables are its parameters, and the rest are its user's.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn enter(&mut self, arguments: &[Number], scope: &Scope<'_>) {
        let (parameters, others) = self.sizes.split_at_mut(arguments.len());
        for (parameter, argument) in parameters.iter_mut().zip(arguments) {
            if argument.is_integer() {
                parameter.set(*argument, "its argument");
            }
        }
        let mut next = Some(scope);
        while let Some(scope) = next {
            others.iter_mut().for_each(|size| size.inherit(scope.sizes));
            self.runs.iter_mut().for_each(|run| run.inherit(scope.runs));
            next = scope.outer;
        }
    }

    /// Ends a named contract that held, by handing back its parameters.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn leave(&self, arguments: &mut [Number]) -> bool {
        arguments.iter_mut().zip(&self.sizes).for_each(|(argument, parameter)| *argument = parameter.number());
        true
    }

    /// Adds the bound variables to the failure just noted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn note(&self, trace: &mut Trace<'_>) -> bool {
        for index in 0..SIZES {
            Self::note_size(trace, self.sizes[index]);
        }
        self.runs.iter().for_each(|run| Self::note_run(trace, run));
        false
    }

    /// Undoes a failed branch. What it bound stays in its report.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn rewind(&mut self, trace: &mut Trace<'_>, before: &Self) {
        for index in 0..SIZES {
            if before.sizes[index].is_unbound() {
                Self::note_size(trace, self.sizes[index]);
            }
        }
        for (run, _) in self.runs.iter().zip(&before.runs).filter(|(_, before)| before.is_unbound()) {
            Self::note_run(trace, run);
        }
        self.clone_from(before);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note_size(trace: &mut Trace<'_>, Variable { name, value, origin }: Variable<Number>) {
        if let Some(number) = value {
            trace.record(move |log| {
                log.push(Event::Bound { name, origin, seen: Seen::of_scalar(Scalar::Number(number)) })
            });
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn note_run(trace: &mut Trace<'_>, Variable { name, value, origin }: &Variable<Axes>) {
        if let Some(axes) = value {
            trace.record(|log| log.push(Event::Bound { name, origin, seen: Seen::of_axes(axes) }));
        }
    }
}
