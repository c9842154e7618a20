//! Draws values, and favours those where bugs live.

use super::domain::Domain;
use super::ordinal::{NAN, Scale};
use crate::number::Class;

/// Letters of each length in UTF-8, and some whose case or width surprises.
const ODD_LETTERS: [char; 12] = [
    ' ', '\n', '\0', '"', '0', 'Z', 'é', 'ß', 'İ', '\u{301}', '世', '🦀',
];

/// SplitMix64. Its seed comes from proptest, which makes a run repeatable.
pub(super) struct Random {
    state: u64,
    /// Numbers are drawn with no edge case among them.
    pub is_ordinary: bool,
}

/// How large a size may be.
pub(super) struct Reach {
    /// Most sizes are no further than this from the least that they can be.
    pub spread: usize,
    /// A large one may be this far.
    pub large: usize,
    /// An end that the contract states is reached if it is no more than this.
    pub stated: usize,
}

impl Random {
    pub fn new(seed: u64) -> Random {
        Random {
            state: seed,
            is_ordinary: false,
        }
    }

    fn next(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    /// For a generator of proptest's.
    pub fn seed(&mut self) -> [u8; 16] {
        self.up_to(u128::MAX).to_le_bytes()
    }

    pub fn below(&mut self, count: usize) -> usize {
        (self.next() % count as u64) as usize
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn up_to(&mut self, most: u128) -> u128 {
        let bits = u128::from(self.next()) << 64 | u128::from(self.next());
        most.checked_add(1).map_or(bits, |count| bits % count)
    }

    fn fraction(&mut self) -> f64 {
        (self.next() >> 11) as f64 / (1_u64 << 53) as f64
    }

    /// Any value of a domain that is not empty.
    pub fn value(&mut self, scale: &Scale, domain: &Domain) -> i128 {
        let has_nan = scale.is_float() && domain.contains(NAN);
        if has_nan && (domain.0.len() == 1 || !self.is_ordinary && self.below(16) == 0) {
            return NAN;
        }
        let (low, high) = self.pick(&domain.0[..domain.0.len() - usize::from(has_nan)]);
        let anywhere = low.wrapping_add_unsigned(self.up_to(high.abs_diff(low)));
        let favourite = match self.below(22) {
            _ if self.is_ordinary && scale.class != Class::Char => {
                scale.near(self.fraction() * 200.0 - 100.0)
            }
            20.. if scale.class != Class::Char => Some(self.at_a_limit(scale)),

            0..4 => Some(self.pick(&[low, high])),
            4 => Some(self.pick(&[low.saturating_add(1), high.saturating_sub(1)])),
            roll if scale.class == Class::Char => match roll {
                ..15 => Some(scale.origin + self.below(26) as i128),
                19 => Some(anywhere),
                _ => Some(self.pick(&ODD_LETTERS) as i128),
            },
            5..7 => scale.near(self.pick(&[0.0, 0.0, -0.0, 1.0, -1.0])),
            7..11 => scale.near((self.fraction() * 20.0 - 10.0).round()),
            11..14 if scale.is_float() => scale.near(self.fraction() * 20.0 - 10.0),
            // Most floats are tiny or huge, so an even spread over the values is another matter.
            14..18 if scale.is_float() => None,
            11..17 => {
                let start = scale.origin.clamp(low, high);
                let bits = self.below(129 - high.abs_diff(low).leading_zeros() as usize);
                let distance = self.up_to(u128::MAX.unbounded_shr(128 - bits as u32));
                Some(self.pick(&[
                    start.saturating_add_unsigned(distance),
                    start.saturating_sub_unsigned(distance),
                ]))
            }
            _ => Some(anywhere),
        };
        let is_inside = |ordinal: &i128| (low..=high).contains(ordinal);
        favourite
            .filter(is_inside)
            .or_else(|| self.evenly(scale, low, high).filter(is_inside))
            .unwrap_or(anywhere)
    }

    /// A subnormal float, or an integer at the limit of a narrower type.
    fn at_a_limit(&mut self, scale: &Scale) -> i128 {
        let magnitude = if scale.is_float() {
            self.pick(&[1, 2, 1 << 22])
        } else {
            (1 << self.pick(&[7, 8, 15, 16, 24, 31, 32, 53, 63, 64])) + self.pick(&[-1, 0, 1])
        };
        let offset = self.pick(&[magnitude, magnitude, -magnitude]);
        scale.origin.saturating_add(offset)
    }

    /// A size that is past the usual ones: an end that is stated, a power of two below that, or any in reach.
    pub fn large_size(&mut self, scale: &Scale, domain: &Domain, reach: &Reach) -> Option<i128> {
        let affordable = Domain::between(scale.origin, scale.origin + reach.stated as i128);
        let stretches = domain.and(&affordable).0;
        if stretches.is_empty() {
            return None;
        }
        let (low, high) = self.pick(&stretches);
        let is_stated = !domain.contains(high + 1);
        if is_stated && self.below(3) == 0 {
            return Some(high);
        }
        let power_of_two = scale.origin + (1 << self.below(13));
        if is_stated && (low..=high).contains(&power_of_two) {
            return Some(power_of_two);
        }
        let width = if is_stated {
            high - low
        } else {
            (high - low).min(reach.large as i128)
        };
        Some(low + self.up_to(width as u128) as i128)
    }

    /// A float between two others. An end that is far out is first brought near the other.
    fn evenly(&mut self, scale: &Scale, low: i128, high: i128) -> Option<i128> {
        if !scale.is_float() {
            return None;
        }
        let low = scale.float(low);
        let high = scale.float(high);
        let reach = self.pick(&[1.0, 1e3, 1e9]);
        let middle = 0.0_f64.clamp(low, high);
        let is_bounded = high - low < 1e30;
        let (low, high) = if is_bounded {
            (low, high)
        } else {
            (low.max(middle - reach), high.min(middle + reach))
        };
        scale.near(low + (high - low) * self.fraction())
    }

    /// A small value of a domain that is not empty. Few are more than 5 from its start, and only its
    /// ends are more than `spread`.
    pub fn size(&mut self, scale: &Scale, domain: &Domain, reach: &Reach) -> i128 {
        let spread = reach.spread;
        let start = |&(low, high): &(i128, i128)| scale.origin.clamp(low, high);
        let is_near = |ordinal: i128| ordinal.abs_diff(scale.origin) <= 8 * spread as u128;
        let mut stretch = self.pick(&domain.0);
        if start(&stretch).abs_diff(scale.origin) > reach.stated.max(8 * spread) as u128 {
            stretch = domain
                .0
                .iter()
                .copied()
                .min_by_key(|stretch| start(stretch).abs_diff(scale.origin))
                .unwrap_or(stretch);
        }
        let offset = match self.below(20) {
            0..2 => 0,
            2..4 if is_near(stretch.1) => return stretch.1,
            4 => -(self.below(3) as i128),
            5..7 => self.below(spread + 1) as i128,
            _ => 1 + self.below(spread.min(5)) as i128,
        };
        let direction = if stretch.1 < scale.origin { -1 } else { 1 };
        start(&stretch)
            .saturating_add(offset * direction)
            .clamp(stretch.0, stretch.1)
    }
}
