use contracts_runtime::contract;

#[contract(x = ">0")]
pub fn strict<T>(x: T) {}

#[contract(x = "list(!(<0))")]
pub fn negated<T>(x: &[T]) {}

#[contract(x = "!None")]
pub fn optional<T>(x: T) {}

#[contract(x = "!(<$limit)")]
pub fn compared<T>(x: u8, limit: T) -> T {
    limit
}

fn main() {}
