//! A ring buffer of any element type, with a test that is made from its contracts.
//!
//! `newest_wrong` has a bug that hand-picked cases tend to miss: it forgets that the buffer may have
//! wrapped round. `cargo test --example ring_buffer` shows that the generated test finds it.

use contracts_runtime::contract;

#[derive(Debug)]
struct Ring<T> {
    slots: Vec<T>,
    /// Where the oldest element is.
    head: usize,
}

#[contract(self.slots = "list[N],N>0", self.head = "<N")]
impl<T: Copy> Ring<T> {
    #[contract(test(T = f32), capacity = "1..=1000", returns.slots = "list[$capacity]")]
    fn filled(capacity: usize, value: T) -> Self {
        Ring {
            slots: vec![value; capacity],
            head: 0,
        }
    }

    /// Puts `value` in the place of the oldest element.
    #[contract(test(T = u8, self = rings()))]
    fn push(&mut self, value: T) {
        self.slots[self.head] = value;
        self.head = (self.head + 1) % self.slots.len();
    }

    /// The last `count` elements, oldest first.
    #[contract(test(T = u8, self = rings()), count = "<=N", returns = "list[$count]")]
    fn newest(&self, count: usize) -> Vec<T> {
        let (newer, older) = self.slots.split_at(self.head);
        let in_order = older.iter().chain(newer);
        in_order.skip(self.slots.len() - count).copied().collect()
    }
}

#[cfg(test)]
fn rings() -> impl proptest::strategy::Strategy<Value = Ring<u8>> {
    use proptest::strategy::Strategy;

    contracts_runtime::inputs!(slots: Vec<u8> = "list[N]", head: usize = "<N")
        .prop_map(|(slots, head)| Ring { slots, head })
}

fn main() {
    let mut ring = Ring::filled(3, 0);
    for sample in 1..=4 {
        ring.push(sample);
    }
    println!("{:?}", ring.newest(2));
}

#[test]
#[allow(
    unnameable_test_items,
    dead_code,
    non_local_definitions,
    reason = "the test that fails is called by hand"
)]
fn the_generated_test_finds_the_bug() {
    #[contract(self.slots = "list[N],N>0", self.head = "<N")]
    impl<T: Copy> Ring<T> {
        #[contract(test(T = u8, self = rings()), count = "<=N", returns = "list[$count]")]
        fn newest_wrong(&self, count: usize) -> Vec<T> {
            self.slots[self.head.saturating_sub(count)..self.head].to_vec()
        }
    }

    let failure = std::panic::catch_unwind(ring_newest_wrong_u8_meets_its_contract).unwrap_err();
    let report = failure.downcast::<String>().unwrap();
    assert!(
        report.contains("self = Ring { slots: [0], head: 0 }\n    count = 1"),
        "{report}"
    );
}
