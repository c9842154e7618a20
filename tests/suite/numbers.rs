//! Exact comparisons and arithmetic.

#[test]
fn comparisons_are_exact_across_types() {
    let two_to_53 = 9_007_199_254_740_992_f64;
    verdicts! {
        "<=9007199254740992": two_to_53, 1_u64 << 53 => (1_u64 << 53) + 1;
        "<9007199254740993": two_to_53 => two_to_53 + 2.0;
        "=$two_to_53": 1_i64 << 53 => (1_i64 << 53) + 1;
        ">-1": 0_usize, u128::MAX => -1_i8;
        "<340282366920938463463374607431768211455": u128::MAX - 1, i128::MAX => u128::MAX, u128::MAX as f64;
        "=-170141183460469231731687303715884105728": i128::MIN, i128::MIN as f64 => i128::MIN + 1;
        "<1.7014118346046923e38": i128::MAX => 1_u128 << 127;
        ">0.5": 1_u8 => 0_u8;
        ">=0": -0.0 => f64::NAN, -f64::MIN_POSITIVE;
        "!=0": f64::NAN => -0.0, "text", None::<u8>;
    }
}

#[test]
fn decimals_round_to_the_values_own_type() {
    let tenth = 0.1_f64;
    verdicts! {
        "=0.1": 0.1_f32, 0.1_f64, half::f16::from_f32(0.1), half::bf16::from_f32(0.1) => f64::from(0.1_f32);
        "<=$tenth": 0.1_f64 => 0.1_f32;
        ">=-pi,<=pi": std::f32::consts::PI, -std::f32::consts::PI => std::f32::consts::PI.next_up();
        "<=2*pi": std::f32::consts::TAU => 6.3;
        "<=1e300": f32::MAX => f32::INFINITY;
        "=16777217": 16_777_217.0_f64 => 16_777_216.0_f32;
    }
}

#[test]
fn arithmetic() {
    verdicts! {
        "1+2^2": 5 => 9;
        "2^3^2": 512 => 64;
        "-2^2": -4 => 4;
        "2^-1": 0.5 => 0;
        "9^0.5": 3 => 4;
        "7/2": 3.5 => 3;
        "-7%3": 2 => -1;
        "7%-3": -2 => 1;
        "-0.5%2": 1.5 => -0.5;
        "N,N-1=-1": 0_usize => 1_usize;
        "N,N-1>0,N/1=N,N%2=1": u128::MAX => ;
        "N,1/N>0": 1 => 0;
        "N,N%N=0": 1 => 0;
        "N,N+1>N": u128::MAX - 1 => u128::MAX;
        "N,N^N>0": 2, 0, 1 => u64::MAX;
        "N,(0-1)^N=-1": u64::MAX => u64::MAX - 1;
        "x,x*1e308*10>0": 1e-5 => 1.0, "text";
        "N,0<N<=8": 8 => 0, 9;
        "0..10": 0, 9.5 => 10, -1;
        "..=1": 1 => 2;
    }
}

#[test]
fn arithmetic_may_be_both_long_and_deep() {
    let n = 1_u32;
    verdicts! {
        "(((((((((((((($n*$n*$n*$n*$n*$n*$n*$n*$n)+$n+$n+$n+$n+$n+$n+$n+$n)\
         *$n*$n*$n*$n*$n*$n*$n*$n)+$n+$n+$n+$n+$n+$n+$n+$n)*$n*$n*$n*$n*$n*$n*$n*$n)\
         +$n+$n+$n+$n+$n+$n+$n+$n)*$n*$n*$n*$n*$n*$n*$n*$n)+$n+$n+$n+$n+$n+$n+$n+$n)\
         *$n*$n*$n*$n*$n*$n*$n*$n)+$n+$n+$n+$n+$n+$n+$n+$n)*$n*$n*$n*$n*$n*$n*$n*$n)\
         +$n+$n+$n+$n+$n+$n+$n+$n)*$n*$n*$n*$n*$n*$n*$n*$n)+$n+$n+$n+$n+$n+$n+$n+$n)": 57 => 56, 58;
    }
}
