//! Makes sure that two numbers which differ do not print alike.
//!
//! A float prints with the fewest digits that tell it from others of its type. So the `f32` and the
//! `f64` that are nearest to 0.1 both print as `0.1`, though the first is greater.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::{String, ToString};

use super::event::Event;
use super::seen::Seen;
use crate::number::{Number, Order, Precision};

/// Here an `f32` prints as a whole number whose last digits may be wrong, and a bound may be just that.
const MISLEADING: core::ops::Range<f64> = 16_777_216.0..1e16;

/// Gives a narrow float all the digits of an `f64` wherever its own would mislead.
pub(super) fn tell_numbers_apart(events: &mut [Event]) {
    let mut by_text: BTreeMap<String, Number> = BTreeMap::new();
    let mut ambiguous = BTreeSet::new();
    for number in events.iter_mut().filter_map(number_in) {
        let first = by_text.entry(number.to_string()).or_insert(*number);
        if matches!(first.compare(*number), Order::Less | Order::Greater) {
            ambiguous.insert(number.to_string());
        }
    }
    for number in events.iter_mut().filter_map(number_in) {
        if let Number::Float(value, _) = *number
            && (MISLEADING.contains(&value.abs()) || ambiguous.contains(&number.to_string()))
        {
            *number = Number::Float(value, Precision::Double);
        }
    }
}

fn number_in(event: &mut Event) -> Option<&mut Number> {
    let (Event::Fault { seen, .. } | Event::Bound { seen, .. }) = event else {
        return None;
    };
    let Seen::Number { nearest, .. } = seen else {
        return None;
    };
    Some(nearest)
}
