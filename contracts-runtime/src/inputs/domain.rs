//! Sets of ordinals.

use alloc::vec::Vec;

/// Closed stretches, in order and apart.
#[derive(Clone)]
pub(super) struct Domain(pub Vec<(i128, i128)>);

impl Domain {
    pub const EMPTY: Domain = Domain(Vec::new());

    pub fn between(low: i128, high: i128) -> Domain {
        Domain((low <= high).then_some((low, high)).into_iter().collect())
    }

    pub fn contains(&self, ordinal: i128) -> bool {
        self.0
            .iter()
            .any(|&(low, high)| (low..=high).contains(&ordinal))
    }

    pub fn and(&self, other: &Domain) -> Domain {
        let mut common = Vec::new();
        for &(low, high) in &self.0 {
            let overlaps = other
                .0
                .iter()
                .map(|&(other_low, other_high)| (low.max(other_low), high.min(other_high)));
            common.extend(overlaps.filter(|(low, high)| low <= high));
        }
        Domain(common)
    }

    pub fn or(&self, other: &Domain) -> Domain {
        let mut stretches = [&self.0[..], &other.without(self).0].concat();
        stretches.sort_unstable();
        Domain(stretches)
    }

    pub fn without(&self, other: &Domain) -> Domain {
        let mut gaps = Vec::new();
        let mut start = Some(i128::MIN);
        for &(low, high) in &other.0 {
            gaps.extend(start.zip(low.checked_sub(1)));
            start = high.checked_add(1);
        }
        gaps.extend(start.map(|start| (start, i128::MAX)));
        self.and(&Domain(gaps))
    }

    pub fn nearest(&self, ordinal: i128) -> Option<i128> {
        self.0
            .iter()
            .rev()
            .map(|&(low, high)| ordinal.clamp(low, high))
            .min_by_key(|near| near.abs_diff(ordinal))
    }
}
