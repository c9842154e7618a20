//! A value of any type behind `dyn`, so that the code for reports is compiled once.

use core::any::TypeId;

use super::axes::Axes;
use super::lens::{Lens, Unreadable};
use super::path::Path;
use super::spare::spare;
use super::tree::Tree;
use super::tree::aliases::{SightOf, Target};
use crate::number::{Class, Comparator, Float, Number, Operand, Quick, Scalar, Type};
use crate::scan::Element;

/// A value, and the tree through which it is seen.
pub struct View<'a, R: Tree>(pub R, pub &'a R::Value);

impl<R: Tree> Clone for View<'_, R> {
    fn clone(&self) -> Self {
        View(R::NEW, self.1)
    }
}

impl<R: Tree + Copy> Copy for View<'_, R> {}

/// The questions of a [`Lens`].
pub trait Inspect {
    fn facts(&self) -> Facts<'_>;

    fn len(&self) -> usize;

    fn axis(&self, axis: usize, as_matrix: bool) -> AxisFacts;

    /// All the axes, if [`axis`](Inspect::axis) would read a list from its start for each.
    fn axes_at_once(&self) -> Option<Axes<'static>>;

    fn all_items(&self, test: &mut dyn FnMut(&dyn Inspect) -> bool) -> Result<bool, Unreadable>;
}

/// All that is cheap to know. It is one method, since each is compiled for each type.
pub struct Facts<'a> {
    pub class: Class,
    pub scalar: Scalar<'a>,
    pub is_finite: bool,
    pub ty: Type,
    pub rank: usize,
    pub matrix_rank: usize,
    pub item_classes: Class,
    pub item_name: Option<&'static str>,
    /// The value, if it is what `shape(…)` looks at.
    pub axes: Option<&'a [usize]>,
    /// See [`Lens::bad_axis`].
    pub bad_axis: Option<(usize, Number)>,
    /// The address and the Rust type of the value inside its wrappers.
    pub storage: Option<(*const (), TypeId)>,
}

pub struct AxisFacts {
    pub len: usize,
    /// All its positions are one, as after a broadcast.
    pub repeats: bool,
}

impl Facts<'_> {
    fn of_none(item_classes: Class) -> Self {
        let class = Class::None;
        let scalar = Scalar::None;
        let ty = Type::of::<()>();
        Facts {
            class,
            scalar,
            is_finite: false,
            ty,
            rank: 0,
            matrix_rank: 0,
            item_classes,
            item_name: None,
            axes: None,
            bad_axis: None,
            storage: None,
        }
    }
}

type LensOf<R> = <<R as Tree>::Path as Path<<R as Tree>::Value>>::Lens;

impl<R: Tree> Inspect for View<'_, R> {
    fn facts(&self) -> Facts<'_> {
        let item_classes = SightOf::<R>::NEW.item_classes::<<R::Item as Tree>::Path>(self.1);
        let Some(target) = R::Path::reach(self.1) else {
            return Facts::of_none(item_classes);
        };
        Facts {
            class: LensOf::<R>::class(target),
            scalar: LensOf::<R>::scalar(target),
            is_finite: LensOf::<R>::is_finite(target),
            ty: LensOf::<R>::type_of(target),
            rank: LensOf::<R>::rank(target, false),
            matrix_rank: LensOf::<R>::rank(target, true),
            item_classes,
            item_name: LensOf::<R>::item_name(target),
            axes: if const { LensOf::<R>::IS_LANE } {
                None
            } else {
                Axes::downcast(target).map(Axes::as_ref)
            },
            bad_axis: if const { LensOf::<R>::IS_LIST_OF_AXES } {
                LensOf::<R>::bad_axis(target)
            } else {
                None
            },
            storage: Some((
                core::ptr::from_ref(target).cast(),
                typeid::of::<Target<R>>(),
            )),
        }
    }

    fn len(&self) -> usize {
        SightOf::<R>::NEW.length(self.1)
    }

    fn axis(&self, axis: usize, as_matrix: bool) -> AxisFacts {
        match R::Path::reach(self.1) {
            Some(target) => AxisFacts {
                len: LensOf::<R>::axis_len(target, axis, as_matrix),
                repeats: LensOf::<R>::repeats(target, axis),
            },
            None => AxisFacts {
                len: 0,
                repeats: false,
            },
        }
    }

    fn axes_at_once(&self) -> Option<Axes<'static>> {
        if const { !LensOf::<R>::IS_LIST_OF_AXES } {
            return None;
        }
        let list = R::Path::reach(self.1)?;
        Some(Axes::of::<_, LensOf<R>>(
            list,
            0..LensOf::<R>::rank(list, false),
            false,
        ))
    }

    fn all_items(&self, test: &mut dyn FnMut(&dyn Inspect) -> bool) -> Result<bool, Unreadable> {
        if const { !R::SEES_ITEMS } {
            return Ok(true);
        }
        match R::Path::reach(self.1) {
            Some(target) => LensOf::<R>::visit(target, |item| test(&View(R::Item::NEW, item))),
            None => Ok(true),
        }
    }
}

impl<R: Tree> Operand for View<'_, R> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn scalar(&self) -> Scalar<'_> {
        SightOf::<R>::NEW.scalar(self.1)
    }

    /// A scalar's integer has 128 bits, which for a signed one takes a second register. If the
    /// optimiser saw that the check has read the same integer, it would keep both until here.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn for_a_report(&self) -> Scalar<'_> {
        if const { cfg!(debug_assertions) || !LensOf::<R>::IS_LANE } {
            return self.scalar();
        }
        let classes = LensOf::<R>::classes();
        if !classes.is_within(Class::Int) || classes.is_within(Class::Uint) {
            return self.scalar();
        }
        let spare = spare!();
        let copy = core::hint::black_box(R::Path::for_a_report(self.1, spare));
        SightOf::<R>::NEW.scalar(copy).detached().into()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn quick(&self) -> Quick {
        Quick::of(self.scalar()).within(LensOf::<R>::classes())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_int(&self, left: i128, comparator: Comparator) -> bool {
        SightOf::<R>::compare(self.1, comparator.reversed(), &left)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn admits_float(&self, left: Float, comparator: Comparator) -> bool {
        SightOf::<R>::compare(self.1, comparator.reversed(), &left)
    }
}
