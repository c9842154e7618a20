//! A Kalman filter, whose matrices must agree on the size of the state.

use contracts_runtime::{contract, new_contract};
use ndarray::{Array1, Array2, Axis, array};

struct Estimate {
    mean: Array1<f64>,
    covariance: Array2<f64>,
}

fn symmetric(matrix: &Array2<f64>) -> bool {
    matrix.iter().zip(matrix.t()).all(|(a, b)| (a - b).abs() < 1e-9)
}

new_contract!(covariance(N) for Array2<f64> = "array[NxN](finite), symmetric");
new_contract!(estimate(N) for Estimate = "attr(mean: array[N](finite); covariance: covariance(N))");

impl Estimate {
    #[contract(self = "estimate(N)", transition = "array[NxN]", noise = "covariance(N)", after(self = "estimate(N)"))]
    fn predict(&mut self, transition: &Array2<f64>, noise: &Array2<f64>) {
        self.mean = transition.dot(&self.mean);
        self.covariance = transition.dot(&self.covariance).dot(&transition.t()) + noise;
    }

    /// Takes in `M` independent readings.
    #[contract(self = "estimate(N)", sensors = "array[MxN]", readings = "list[M](finite)", variances = "list[M](>0)")]
    #[contract(debug, after(self = "estimate(N)"))]
    fn update(&mut self, sensors: &Array2<f64>, readings: &[f64], variances: &[f64]) {
        for ((sensor, reading), variance) in sensors.rows().into_iter().zip(readings).zip(variances) {
            let spread = self.covariance.dot(&sensor);
            let gain = &spread / (sensor.dot(&spread) + variance);
            let surprise = reading - sensor.dot(&self.mean);
            self.mean.scaled_add(surprise, &gain);
            self.covariance -= &gain.insert_axis(Axis(1)).dot(&spread.insert_axis(Axis(0)));
        }
    }
}

fn main() {
    // The state is a position and a speed. Only the position is measured.
    let mut estimate = Estimate { mean: array![0.0, 0.0], covariance: Array2::eye(2) * 100.0 };
    let (transition, noise) = (array![[1.0, 1.0], [0.0, 1.0]], Array2::eye(2) * 1e-3);
    for position in [2.1, 3.9, 6.0, 8.2, 9.9, 12.0] {
        estimate.predict(&transition, &noise);
        estimate.update(&array![[1.0, 0.0]], &[position], &[0.04]);
    }
    assert!((estimate.mean[1] - 2.0).abs() < 0.1);
    println!("position and speed: {:.2}", estimate.mean);
}

#[test]
fn runs() {
    main();
}
