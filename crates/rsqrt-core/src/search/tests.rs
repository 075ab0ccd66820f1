//! The screen against a whole proof.

use super::screen::{Effort, Screen};
use crate::proof::tests::{f32_models, models};
use crate::proof::{Inputs, Target, measure};
use crate::{Cancel, Format};

#[test]
fn the_screen_agrees_with_the_exhaustive_report() {
    for model in models(Format::F16, 300).chain(f32_models().take(20)) {
        let accuracy = measure(&model, &Inputs::default(), &Cancel::default()).unwrap();
        let limits = [accuracy.max_ulp, accuracy.max_ulp.next_down()].map(Target::MaxUlp);
        for target in [Target::Faithful, Target::Correct].into_iter().chain(limits) {
            let passes = Screen::new(target).passes(&model, Effort::Proof);
            assert_eq!(passes, accuracy.proves(target), "{target:?} in {}", model.design);
        }
    }
}
