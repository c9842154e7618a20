//! Proposes simpler cases. Each is an edit of the best so far, which the maker then repairs.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::ops::Range;

use super::draft::{Data, Draft, Layout, Many, Tie};
use super::key::Key;
use super::maker::Case;
use super::recipe::Recipe;
use super::spec::Known;
use crate::number::Operand;

/// The index of an input, and then of an item at each depth.
type Path = Vec<usize>;

enum Edit {
    MakeNone(Path),
    /// Takes a range of positions out of every axis that follows a variable.
    CutAll(Key, Range<usize>),
    /// The same for one axis of one container.
    Cut(Path, usize, Range<usize>),
    /// Keeps one item of a list whose length follows other sizes, and makes all those the least.
    Isolate(Path, usize),
    DropAxis(Path, usize),
    Straighten(Path),
    Reset(Path, Range<usize>),
    Set(Path, i128),
    /// Searches between the origin and the value, for the nearest that still fails.
    Bisect(Path),
}

/// Cases are ordered by this, so shrinking ends: how much they hold, and then how plain that is.
type Measure = (usize, Vec<(usize, u128, bool)>);

pub(super) struct Shrinker {
    best: Case,
    measure: Measure,
    edits: Vec<Edit>,
    /// The edit in hand.
    next: usize,
    /// In a search: the nearest value that is known not to fail, and the one that was last proposed.
    search: Option<(i128, i128)>,
    has_gained: bool,
    tried: BTreeSet<Measure>,
}

impl Shrinker {
    pub fn new(best: Case) -> Shrinker {
        Shrinker {
            measure: measure(&best),
            edits: edits(&best),
            best,
            next: 0,
            search: None,
            has_gained: false,
            tried: BTreeSet::new(),
        }
    }

    pub fn best(&self) -> &Case {
        &self.best
    }

    /// The last proposal fails too.
    pub fn accept(&mut self, case: Case) {
        let was_size = self.measure.0;
        self.measure = measure(&case);
        self.edits = edits(&case);
        self.best = case;
        self.has_gained = true;
        match &mut self.search {
            _ if self.measure.0 < was_size => (self.next, self.search) = (0, None),
            Some((passing, proposed)) => *proposed = *passing,
            None => {}
        }
    }

    pub fn propose(&mut self, recipe: &Recipe<'_>) -> Option<Case> {
        loop {
            if self.next >= self.edits.len() {
                core::mem::take(&mut self.has_gained).then_some(())?;
                self.next = 0;
                continue;
            }
            let Some(case) = self.edited().and_then(|edited| recipe.repair(&edited)) else {
                continue;
            };
            let measure = measure(&case);
            if measure < self.measure && self.tried.insert(measure) {
                return Some(case);
            }
        }
    }

    /// Applies the edit in hand, and moves on unless it is a search that has further to go.
    fn edited(&mut self) -> Option<Case> {
        let mut case = self.best.clone();
        let edit = &self.edits[self.next];
        let search = self.search.take();
        self.next += 1;
        match edit {
            Edit::MakeNone(path) => at(&mut case, path)?.data = Data::None,
            Edit::CutAll(key, range) => {
                for input in case.inputs.iter_mut().flatten() {
                    cut_all(input, *key, range);
                }
                let (_, value) = case.known.iter_mut().find(|(known, _)| known == key)?;
                *value = Known::of(value.number().minus(range.len()));
            }
            Edit::Cut(path, axis, range) => cut(many(&mut case, path)?, *axis, range),
            Edit::Isolate(path, index) => {
                let list = many(&mut case, path)?;
                let len = list.items.len();
                cut(list, 0, &(index + 1..len));
                cut(list, 0, &(0..*index));
                for input in case.inputs.iter_mut().flatten() {
                    if let Data::Scalar(point) = &mut input.data
                        && point.tie.is_some()
                    {
                        point.ordinal = point.scale.origin;
                    }
                }
            }
            Edit::DropAxis(path, axis) => cut(
                many_of(&mut many(&mut case, path)?.sizes)?,
                0,
                &(*axis..axis + 1),
            ),
            Edit::Straighten(path) => many(&mut case, path)?.layout = Layout::Standard,
            Edit::Reset(path, range) => {
                at(&mut case, path)?.items_mut()[range.clone()].fill(Data::Unset.into())
            }
            Edit::Set(path, ordinal) => *ordinal_of(at(&mut case, path)?)? = *ordinal,
            Edit::Bisect(path) => {
                let draft = at(&mut case, path)?;
                let (scale, failing) = draft.point().map(|point| (point.scale, point.ordinal))?;
                let passing = search.map_or(scale.origin, |(_, proposed)| proposed);
                let middle = Some(passing.midpoint(failing))
                    .filter(|middle| ![passing, failing].contains(middle))?;
                let whole = scale
                    .is_float()
                    .then(|| scale.near(scale.float(middle).trunc()))
                    .flatten();
                *ordinal_of(draft)? = whole.unwrap_or(middle);
                self.next -= 1;
                self.search = Some((passing, middle));
            }
        }
        Some(case)
    }
}

fn at<'c>(case: &'c mut Case, path: &[usize]) -> Option<&'c mut Draft> {
    path[1..]
        .iter()
        .try_fold(case.inputs[path[0]].as_mut()?, |draft, &index| {
            draft.items_mut().get_mut(index)
        })
}

fn many<'c>(case: &'c mut Case, path: &[usize]) -> Option<&'c mut Many> {
    many_of(at(case, path)?)
}

fn many_of(draft: &mut Draft) -> Option<&mut Many> {
    if let Data::Many(many) = &mut draft.data {
        Some(many)
    } else {
        None
    }
}

fn ordinal_of(draft: &mut Draft) -> Option<&mut i128> {
    if let Data::Scalar(point) = &mut draft.data {
        Some(&mut point.ordinal)
    } else {
        None
    }
}

fn cut(many: &mut Many, axis: usize, range: &Range<usize>) {
    let shape = many.shape();
    let stride: usize = shape[axis + 1..].iter().product();
    let mut place = 0;
    many.items.retain(|_| {
        let index = place / stride % shape[axis];
        place += 1;
        !range.contains(&index)
    });
    if let Some(len) = ordinal_of(&mut many.axes_mut()[axis]) {
        *len -= (range.start..range.end.min(shape[axis])).len() as i128;
    }
}

fn cut_all(draft: &mut Draft, key: Key, range: &Range<usize>) {
    let scaled = |size: &Draft| {
        let Tie { slope, .. } = size.point()?.tie.filter(|tie| tie.key == key)?;
        Some(range.start * slope..range.end * slope)
    };
    if let Some(range) = scaled(draft)
        && let Some(value) = ordinal_of(draft)
    {
        *value = value.saturating_sub(range.len() as i128);
    }
    if let Some(many) = many_of(draft) {
        for axis in 0..many.axes().len() {
            if let Some(range) = scaled(&many.axes()[axis]) {
                cut(many, axis, &range);
            }
        }
    }
    for item in draft.items_mut() {
        cut_all(item, key, range);
    }
}

pub(super) fn walk<'d>(case: &'d Case, visit: &mut dyn FnMut(&'d Draft, &Path)) {
    fn from<'d>(draft: &'d Draft, path: &mut Path, visit: &mut dyn FnMut(&'d Draft, &Path)) {
        visit(draft, path);
        for (index, item) in draft.items().iter().enumerate() {
            path.push(index);
            from(item, path, visit);
            path.pop();
        }
    }

    for (index, input) in case.inputs.iter().enumerate() {
        if let Some(input) = input {
            from(input, &mut Vec::from([index]), visit);
        }
    }
}

fn measure(case: &Case) -> Measure {
    let mut size = 0;
    let mut details = Vec::new();
    walk(case, &mut |draft, _| match &draft.data {
        Data::None | Data::Unset => details.push((0, 0, false)),
        Data::Tuple(_) | Data::Foreign(_) => size += 1,
        Data::Scalar(point) => {
            size += 1;
            details.push(point.scale.complexity(point.ordinal));
        }
        Data::Many(many) => {
            size += 1
                + usize::from(many.layout != Layout::Standard)
                + many.shape().iter().map(|len| len + 1).sum::<usize>();
            details.extend(
                many.shape()
                    .into_iter()
                    .map(|len| (many.layout as usize, len as u128, false)),
            );
        }
    });
    (size, details)
}

/// The whole of `0..len`, its halves, their halves, and so on down to `least`.
fn ranges(len: usize, least: usize) -> impl Iterator<Item = Range<usize>> {
    let widths = core::iter::successors(Some(len), |&width| (width > 1).then(|| width.div_ceil(2)));
    let widths = widths.take_while(move |&width| width >= least);
    widths.flat_map(move |width| {
        (0..len)
            .step_by(width)
            .map(move |start| start..len.min(start + width))
    })
}

/// Those that take most away come first.
fn edits(case: &Case) -> Vec<Edit> {
    let mut cuts = Vec::new();
    let mut resets = Vec::new();
    let mut values = Vec::new();
    let mut cut_variables = BTreeSet::new();
    walk(case, &mut |draft, path| {
        if draft.may_be_none {
            cuts.push(Edit::MakeNone(path.clone()));
        }
        if let Some(point) = draft
            .point()
            .filter(|point| !point.is_forced && !point.is_simplest)
        {
            for ordinal in point.scale.simpler(point.ordinal) {
                values.push(Edit::Set(path.clone(), ordinal));
            }
            values.push(Edit::Bisect(path.clone()));
        }
        if let Some(many) = draft.many() {
            cuts.extend(cuts_of(many, path, case, &mut cut_variables));
            let would_change =
                |range: &Range<usize>| !many.items[range.clone()].iter().all(Draft::is_simplest);
            let ranges = ranges(many.items.len(), 2).filter(would_change);
            resets.extend(ranges.map(|range| Edit::Reset(path.clone(), range)));
        }
    });
    cuts.into_iter().chain(resets).chain(values).collect()
}

/// The edits that make one container smaller. An axis that follows a variable is cut together with
/// all others that do, so each variable needs cutting only once.
fn cuts_of(many: &Many, path: &Path, case: &Case, cut_variables: &mut BTreeSet<Key>) -> Vec<Edit> {
    let mut cuts = Vec::new();
    for (axis, size) in many.axes().iter().enumerate() {
        let Some(size) = size.point() else { continue };
        let len = size.ordinal as usize;
        let is_still_known = |tie: &Tie| case.known.iter().any(|(key, _)| *key == tie.key);
        if let Some(Tie { key, slope }) = size.tie.filter(is_still_known) {
            if cut_variables.insert(key) {
                cuts.extend(ranges(len / slope, 1).map(|range| Edit::CutAll(key, range)));
            }
        } else if !size.is_forced {
            cuts.extend(ranges(len, 1).map(|range| Edit::Cut(path.clone(), axis, range)));
        }
        if len == 1 || many.items.is_empty() {
            cuts.push(Edit::DropAxis(path.clone(), axis));
        }
    }
    if matches!(many.axes(), [size] if size.point().is_some_and(|size| size.tie.is_some())) {
        let is_odd = |item: &Draft| {
            item.point()
                .is_some_and(|point| point.ordinal != point.scale.origin)
        };
        let odd = (0..many.items.len()).filter(|index| is_odd(&many.items[*index]));
        cuts.extend(odd.take(2).map(|index| Edit::Isolate(path.clone(), index)));
    }
    if many.layout != Layout::Standard {
        cuts.push(Edit::Straighten(path.clone()));
    }
    cuts
}
