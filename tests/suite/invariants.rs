//! `#[contract]` on an `impl` block.

use contracts_runtime::contract;

use crate::support::violation;

struct Table<const WIDTH: usize> {
    keys: Vec<u8>,
    rows: Vec<Vec<u8>>,
}

#[contract(self.keys = "list[N]", self.rows = "list[N](list[$WIDTH])", self.count() = "<4")]
impl<const WIDTH: usize> Table<WIDTH> {
    fn new(keys: usize, rows: usize) -> Option<Self> {
        (keys < 9).then(|| Table {
            keys: vec![0; keys],
            rows: vec![vec![0; WIDTH]; rows],
        })
    }

    fn count(&self) -> usize {
        self.keys.len()
    }

    /// :type at: <N
    fn key(&self, at: usize) -> u8 {
        self.keys[at]
    }

    fn push(&mut self, row: Vec<u8>) -> Result<(), ()> {
        self.keys.push(0);
        if row.is_empty() {
            return Err(());
        }
        self.rows.push(row);
        Ok(())
    }

    fn keys_mut(&mut self) -> &mut Vec<u8> {
        self.keys.push(0);
        &mut self.keys
    }

    fn forget(&mut self) -> &mut Self {
        self.rows.clear();
        self
    }
}

fn table(rows: usize) -> Table<2> {
    Table::new(rows, rows).unwrap()
}

#[test]
fn on_entry_they_bind_sizes_for_the_method() {
    assert_eq!(table(2).key(1), 0);
    assert!(violation(|| table(2).key(2)).contains("N = 2, from the length of `self.keys`"));
    violation(|| {
        Table::<2> {
            keys: vec![0],
            rows: vec![],
        }
        .key(0)
    });
}

#[test]
fn a_method_may_resize_but_not_break_them() {
    table(1).push(vec![0, 0]).unwrap();
    assert!(violation(|| table(1).push(vec![0])).contains("by `push`"));
    violation(|| table(1).push(vec![]));
    violation(|| table(3).push(vec![0, 0]));
}

#[test]
fn a_result_of_the_type_is_checked() {
    assert!(Table::<2>::new(9, 0).is_none());
    violation(|| Table::<2>::new(1, 2));
    table(0).forget();
    violation(|| _ = table(1).forget());
}

#[test]
fn a_method_that_lends_a_part_is_checked_on_entry_only() {
    let mut table = table(0);
    assert_eq!(table.keys_mut().len(), 1);
    violation(|| _ = table.keys_mut());
}

#[test]
fn nothing_is_checked_during_a_panic() {
    struct Reader(Table<2>);

    impl Drop for Reader {
        fn drop(&mut self) {
            self.0.key(0);
        }
    }

    violation(|| {
        Reader(Table {
            keys: vec![0],
            rows: vec![],
        })
        .0
        .key(0)
    });
}

#[test]
fn an_invariant_may_reach_a_method_through_a_predicate() {
    struct Span(u8, u8);

    fn is_short(span: &Span) -> bool {
        span.width() < 5
    }

    #[contract(self = "is_short")]
    impl Span {
        fn width(&self) -> u8 {
            self.1 - self.0
        }
    }

    assert_eq!(Span(1, 3).width(), 2);
    violation(|| Span(1, 9).width());
}
