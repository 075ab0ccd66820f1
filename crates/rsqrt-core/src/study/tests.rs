//! Tests that the vectorised block path agrees with the path that takes one input at a time.

use pulp::Arch;

use super::convergence::{ConvergenceTest, by_blocks, by_single_inputs};
use super::errors::errors;
use crate::model::{BLOCK_MARGIN, Block, BlockPath};
use crate::proof::tests::{f32_models, instruction_sets, sample_ranges};

#[test]
fn convergence_by_blocks_counts_as_the_plain_path_does() {
    for (model, number) in f32_models().zip(0..).take(200) {
        let test = ConvergenceTest::new([-23, -24, -8, -27, -50][number as usize % 5], 5).unwrap();
        for positions in sample_ranges(&model, number) {
            let by_blocks = |arch| by_blocks(BlockPath::new(&model, arch), positions.clone(), test);
            let fast = by_blocks(Arch::new());
            instruction_sets().for_each(|arch| assert_eq!(fast, by_blocks(arch), "{arch:?}"));
            for (fast, plain) in fast.iter().zip(by_single_inputs(
                &model,
                positions.map(|position| model.layout.input(position)),
                test,
            )) {
                assert_eq!(fast.converged, plain.converged, "{}", model.design);
                assert!((fast.max_error - plain.max_error).abs() < 1e-14);
                assert!(fast.error_sum.abs_diff(plain.error_sum) as f64 / 2f64.powi(90) < 1e-10);
            }
        }
    }
}

#[test]
fn block_errors_are_within_half_the_margin_of_exact_ones() {
    for (model, number) in f32_models().zip(0..).take(120) {
        let mut block = Block::new(BlockPath::new(&model, Arch::new()));
        for start in sample_ranges(&model, number).map(|positions| positions.start) {
            block.start(model.layout.input(start));
            block.finish();
            let exact =
                (0..256).map(|lane| block.input(lane)).map(|x| model.layout.signed_ulp(x, model.result(x)));
            let fast = errors(&block, model.layout.fraction_bits + 1);
            assert!(exact.clone().zip(fast).all(|(exact, fast)| (exact - fast).abs() < BLOCK_MARGIN / 2.0));
            let [summary, ..] = block.path.measure(start, 0.5);
            assert!((summary.max_error - exact.map(f64::abs).fold(0.0, f64::max)).abs() < BLOCK_MARGIN / 2.0);
        }
    }
}
