use contracts_runtime::{assert_contract, check, contract};

enum Mode {
    Fast,
}

#[contract(taps = "%8=0", column = "<$taps as u32")]
fn filter(taps: usize, column: u32) {}

#[contract(mode = "Mode::Fast")]
fn run(mode: Mode) {}

macro_rules! as_long {
    ($list:ident) => {
        assert_contract!($list = "list[N]")
    };
}

#[contract(items = "list[N]")]
fn statements(items: &[u8], at: usize) {
    as_long!(items);
    
    assert_contract!(returns = ">0");
    let _ = check!(">0", at else "zero");
}

fn main() {}
