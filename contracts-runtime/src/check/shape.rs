//! The checkers for an array's axes.

use core::ops::Range;

use super::variables::Variable;
use crate::inspect::{AsAxes, Axes, Item, Lens, Path, Sight, With};
use crate::number::Class;

impl<T: ?Sized, P: Path<T>, C> Sight<T, P, C> {
    #[inline]
    fn array(self, value: &T) -> Option<&P::Target> {
        P::reach(value).filter(|target| P::Lens::class(target).overlaps(Class::Array))
    }

    #[inline]
    fn read<const COUNT: usize>(
        array: &P::Target,
        start: usize,
        as_matrix: bool,
    ) -> [usize; COUNT] {
        let mut axes = [0; COUNT];
        let mut index = 0;
        while index < COUNT {
            axes[index] = P::Lens::axis_len(array, start + index, as_matrix);
            index += 1;
        }
        axes
    }

    /// The axes, if this is an array that has `RANK` of them.
    #[inline]
    pub fn axes<const RANK: usize>(self, value: &T) -> Option<[usize; RANK]> {
        let array = self.array(value)?;
        let as_matrix = RANK == 2;
        if P::Lens::rank(array, as_matrix) != RANK {
            return None;
        }
        Some(Self::read(array, 0, as_matrix))
    }

    /// The first axes, the range that `...` stands for, and the last axes.
    #[inline]
    pub fn ends<const FIRST: usize, const LAST: usize>(
        self,
        value: &T,
        as_matrix: bool,
    ) -> Option<([usize; FIRST], Range<usize>, [usize; LAST])> {
        let array = self.array(value)?;
        let end = P::Lens::rank(array, as_matrix)
            .checked_sub(LAST)
            .filter(|&end| end >= FIRST)?;
        Some((
            Self::read(array, 0, as_matrix),
            FIRST..end,
            Self::read(array, end, as_matrix),
        ))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run(self, value: &T, axes: Range<usize>, as_matrix: bool) -> Axes<'static> {
        match P::reach(value) {
            Some(array) => Axes::of::<_, P::Lens>(array, axes, as_matrix),
            None => Axes::from_slice(&[]),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn shape<'any>(self, value: &T) -> Axes<'any> {
        self.run(value, 0..self.rank(value, false), false)
    }

    /// The same, for a value that outlives all uses of its shape.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lend_shape(self, value: &T) -> Axes<'_> {
        match P::reach(value).and_then(P::Lens::lend_shape) {
            Some(lengths) => Axes::lent(lengths),
            None => self.shape(value),
        }
    }

    /// [`bind_run`](Self::bind_run), for a value that outlives the variable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn lend_run<'a>(
        self,
        value: &'a T,
        axes: Range<usize>,
        as_matrix: bool,
        variable: &mut Variable<Axes<'a>>,
        origin: &'static str,
    ) -> bool {
        match P::reach(value).and_then(P::Lens::lend_shape) {
            Some(lengths) if variable.is_unbound() => {
                variable.set(Axes::lent(&lengths[axes]), origin)
            }
            _ => self.bind_run(value, axes, as_matrix, variable, origin),
        }
    }

    /// `B...`
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn bind_run(
        self,
        value: &T,
        axes: Range<usize>,
        as_matrix: bool,
        variable: &mut Variable<Axes<'_>>,
        origin: &'static str,
    ) -> bool {
        let Some(bound) = variable.get() else {
            return variable.set(self.run(value, axes, as_matrix), origin);
        };
        let mut lengths = bound.iter();
        bound.len() == axes.len()
            && P::reach(value).is_some_and(|array| {
                P::Lens::all_axes(array, axes, as_matrix, |len| lengths.next() == Some(&len))
            })
    }

    /// For `[B x T]`, which takes the elements for the lengths of axes.
    #[inline]
    pub fn as_axes<Q: Path<Item<T, P>>, D>(
        self,
        _: Sight<Item<T, P>, Q, D>,
    ) -> Sight<T, With<P, AsAxes<P::Lens, Q>>> {
        Sight::NEW
    }
}
