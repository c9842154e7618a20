//! A Kalman filter, whose matrices must agree on the size of the state.

use contracts_runtime::{contract, new_contract};
use ndarray::{Array1, Array2, Axis, array};

struct Estimate {
    mean: Array1<f64>,
    covariance: Array2<f64>,
}

fn symmetric(matrix: &Array2<f64>) -> bool {
    matrix
        .iter()
        .zip(matrix.t())
        .all(|(a, b)| (a - b).abs() < 1e-9)
}

new_contract!(covariance(N) for Array2<f64> = "array[NxN](finite), symmetric");

// Every method may rely on these, must keep them, and shares their `N`.
#[contract(self.mean = "array[N](finite)", self.covariance = "covariance(N)")]
impl Estimate {
    #[contract(variance = ">0")]
    fn vague(mean: Array1<f64>, variance: f64) -> Self {
        Estimate {
            covariance: Array2::eye(mean.len()) * variance,
            mean,
        }
    }

    #[contract(transition = "array[NxN]", noise = "covariance(N)")]
    fn predict(&mut self, transition: &Array2<f64>, noise: &Array2<f64>) {
        self.mean = transition.dot(&self.mean);
        self.covariance = transition.dot(&self.covariance).dot(&transition.t()) + noise;
    }

    /// Takes in `M` independent readings.
    #[contract(
        sensors = "array[MxN]",
        readings = "list[M](finite)",
        variances = "list[M](>0)"
    )]
    fn update(&mut self, sensors: &Array2<f64>, readings: &[f64], variances: &[f64]) {
        for ((sensor, reading), variance) in sensors.rows().into_iter().zip(readings).zip(variances)
        {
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
    let mut estimate = Estimate::vague(array![0.0, 0.0], 100.0);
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
