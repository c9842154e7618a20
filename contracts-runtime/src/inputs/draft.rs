//! A value without its Rust type.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use super::foreign::Foreign;
use super::key::Key;
use super::ordinal::Scale;

#[derive(Clone)]
pub struct Draft {
    pub(super) data: Data,
    /// The branch that was taken in each `|`.
    pub(super) branches: Vec<usize>,
    /// `None` would meet its contract too.
    pub(super) may_be_none: bool,
}

#[derive(Clone)]
pub(super) enum Data {
    /// In a hint: whatever is simplest.
    Unset,
    None,
    Scalar(Point),
    Tuple(Vec<Draft>),
    Many(Many),
    Foreign(Foreign),
}

#[derive(Clone)]
pub(super) struct Point {
    pub scale: &'static Scale,
    pub ordinal: i128,
    pub tie: Option<Tie>,
    /// Its contract allows no other value.
    pub is_forced: bool,
    /// It is what a value without a hint would be, so shrinking has nothing to try.
    pub is_simplest: bool,
}

/// The variable that a size follows, as `2*N` follows `N`.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub key: Key,
    /// By how much the size changes when the variable does by one.
    pub slope: usize,
}

/// A list, a text, a set, a map of pairs, or an array in row-major order.
#[derive(Clone)]
pub(super) struct Many {
    /// Its length, or the list of its axes.
    pub sizes: Box<Draft>,
    pub items: Vec<Draft>,
    pub layout: Layout,
}

/// How the items lie in memory, for a type that has a choice.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Standard,
    Transposed,
    /// Along the last axis.
    Reversed,
    Strided,
    /// A window of an array with longer rows.
    Cropped,
    /// Along the first axis.
    RowsReversed,
    RowsStrided,
}

impl From<Data> for Draft {
    fn from(data: Data) -> Draft {
        Draft {
            data,
            branches: Vec::new(),
            may_be_none: false,
        }
    }
}

impl Draft {
    pub(super) fn scalar(scale: &'static Scale, ordinal: i128) -> Draft {
        Data::Scalar(Point {
            scale,
            ordinal,
            tie: None,
            is_forced: false,
            is_simplest: false,
        })
        .into()
    }

    pub(super) fn point(&self) -> Option<&Point> {
        if let Data::Scalar(point) = &self.data {
            Some(point)
        } else {
            None
        }
    }

    pub(super) fn many(&self) -> Option<&Many> {
        if let Data::Many(many) = &self.data {
            Some(many)
        } else {
            None
        }
    }

    pub(super) fn ordinal(&self) -> i128 {
        self.point().map_or(0, |point| point.ordinal)
    }

    /// Its elements or its fields.
    pub(super) fn items(&self) -> &[Draft] {
        match &self.data {
            Data::Tuple(items) | Data::Many(Many { items, .. }) => items,
            _ => &[],
        }
    }

    pub(super) fn items_mut(&mut self) -> &mut [Draft] {
        match &mut self.data {
            Data::Tuple(items) | Data::Many(Many { items, .. }) => items,
            _ => &mut [],
        }
    }

    pub(super) fn is_simplest(&self) -> bool {
        match &self.data {
            Data::Scalar(point) => {
                point.is_simplest && !self.may_be_none && self.branches.is_empty()
            }
            Data::Tuple(fields) => !self.may_be_none && fields.iter().all(Draft::is_simplest),
            Data::None | Data::Unset => true,
            Data::Many(_) | Data::Foreign(_) => false,
        }
    }

    pub(super) fn text(&self) -> String {
        self.items()
            .iter()
            .filter_map(|letter| char::from_u32(letter.ordinal() as u32))
            .collect()
    }

    pub(super) fn equals(&self, other: &Draft) -> bool {
        if let (Data::Foreign(value), Data::Foreign(other)) = (&self.data, &other.data) {
            return value.is(other);
        }
        let items = self.items();
        let others = other.items();
        matches!(self.data, Data::None) == matches!(other.data, Data::None)
            && self.ordinal() == other.ordinal()
            && items.len() == others.len()
            && items
                .iter()
                .zip(others)
                .all(|(item, other)| item.equals(other))
    }
}

impl Many {
    pub fn axes(&self) -> &[Draft] {
        if self.sizes.point().is_some() {
            core::slice::from_ref(&self.sizes)
        } else {
            self.sizes.items()
        }
    }

    pub fn axes_mut(&mut self) -> &mut [Draft] {
        if self.sizes.point().is_some() {
            core::slice::from_mut(&mut self.sizes)
        } else {
            self.sizes.items_mut()
        }
    }

    pub fn shape(&self) -> Vec<usize> {
        self.axes()
            .iter()
            .map(|axis| axis.ordinal() as usize)
            .collect()
    }

    /// The position along each axis of the item at `place`.
    pub fn index_of(&self, mut place: usize) -> Vec<usize> {
        let mut index = self.shape();
        for position in index.iter_mut().rev() {
            let len = *position;
            *position = place % len;
            place /= len;
        }
        index
    }

    /// The item that has the index which `place` has in another shape.
    pub fn item_at(&self, place: usize, shape: &[usize]) -> Option<&Draft> {
        let own = self.axes();
        if own.len() != shape.len() {
            return self.items.get(place);
        }
        let mut rest = place;
        let mut found = 0;
        let mut stride = 1;
        for (own, len) in own
            .iter()
            .map(|axis| axis.ordinal() as usize)
            .zip(shape)
            .rev()
        {
            found += Some(rest % len).filter(|&index| index < own)? * stride;
            rest /= len;
            stride *= own;
        }
        self.items.get(found)
    }
}
