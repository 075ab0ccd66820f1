//! Blocks against the plain path.

use pulp::Arch;

use super::convergence::{ConvergenceTest, by_blocks, plainly};
use crate::model::BlockPath;
use crate::proof::tests::{f32_models, instruction_sets, stretches};

#[test]
fn convergence_by_blocks_counts_as_the_plain_path_does() {
    for (model, number) in f32_models().zip(0..).take(200) {
        let test = ConvergenceTest::new([-23, -24, -8, -27, -50][number as usize % 5], 5).unwrap();
        for positions in stretches(&model, number) {
            let by_blocks = |arch| by_blocks(BlockPath::new(&model, arch), positions.clone(), test);
            let fast = by_blocks(Arch::new());
            instruction_sets().for_each(|arch| assert_eq!(fast, by_blocks(arch), "{arch:?}"));
            for (fast, plain) in
                fast.iter().zip(plainly(&model, positions.map(|position| model.input(position)), test))
            {
                assert_eq!(fast.converged, plain.converged, "{}", model.design);
                assert!((fast.max_error - plain.max_error).abs() < 1e-14);
                assert!(fast.error_sum.abs_diff(plain.error_sum) as f64 / 2f64.powi(90) < 1e-10);
            }
        }
    }
}
