use contracts_runtime::new_contract;

pub fn even(n: &u8) -> bool {
    n % 2 == 0
}

new_contract!(pub list = "list[>0]");
new_contract!(pub image(h, W, W) = "array[W]");
new_contract!(pub adult = "attr(age: >=18)");
new_contract!(pub evens = "list(even)");

fn main() {}
