//! The check of accuracy against a whole proof.

use super::accuracy::{AccuracyCheck, Effort};
use crate::proof::tests::{f32_models, models, paired_models};
use crate::proof::{Inputs, measure};
use crate::{Cancel, NumberFormat, Requirement};

#[test]
fn the_check_agrees_with_the_exhaustive_report() {
    let floats = models(NumberFormat::F16, 300).chain(f32_models().take(20));
    for (model, number) in floats.chain(paired_models()).zip(0..) {
        let narrowed = (number % 4 == 0 && model.design.core_bits() < 20)
            .then(|| Inputs::default().within("[0.7,9)".parse().unwrap()));
        for inputs in [Inputs::default()].into_iter().chain(narrowed) {
            let accuracy = measure(&model, &inputs, &Cancel::default()).unwrap();
            let limits = [accuracy.max_ulp, accuracy.max_ulp.next_down()].map(Requirement::MaxUlp);
            let bits = accuracy.accurate_bits.unwrap_or(60.0) as u8;
            let others = [
                Requirement::Faithful,
                Requirement::Correct,
                Requirement::Bits(bits),
                Requirement::Bits(bits + 1),
            ];
            for target in others.into_iter().chain(limits) {
                let passes =
                    AccuracyCheck::new(target, inputs, &Cancel::default()).passes(&model, Effort::Proof);
                assert_eq!(passes, accuracy.meets(target), "{target:?} in {}", model.design);
            }
        }
    }
}
