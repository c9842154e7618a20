//! A trait that states its contract once, for two implementations.

use contracts_runtime::contract;

#[contract]
trait Metric {
    #[contract(a = "list[N](finite)", b = "list[N](finite)", returns = ">=0")]
    fn distance(&self, a: &[f64], b: &[f64]) -> f64;
}

struct Manhattan;

#[contract(inherit)]
impl Metric for Manhattan {
    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum()
    }
}

struct Minkowski {
    order: f64,
}

#[contract(inherit, self.order = ">=1")]
impl Metric for Minkowski {
    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        a.iter()
            .zip(b)
            .map(|(a, b)| (a - b).abs().powf(self.order))
            .sum::<f64>()
            .powf(self.order.recip())
    }
}

fn main() {
    let metrics: [&dyn Metric; 2] = [&Manhattan, &Minkowski { order: 2.0 }];
    let distances = metrics.map(|metric| metric.distance(&[0.0, 0.0], &[3.0, 4.0]));
    assert_eq!(distances, [7.0, 5.0]);
    println!("{distances:?}");
}

#[test]
fn runs() {
    main();
}
