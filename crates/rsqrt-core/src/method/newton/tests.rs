use super::build::{build, sampled, tuned};
use super::fast_proof::{NEAR_MIDPOINTS, P};
use crate::cancel::Cancel;
use crate::function::Reduced;
use crate::model::{BLOCK_MARGIN, Model};
use crate::proof::{Inputs, worst_case_ulp};

/// Double precision gives each true value to within a sixteenth of the margin.
#[test]
fn the_inputs_near_a_midpoint_are_all_listed() {
    let distance =
        |&position: &u64| (f64::from(2 << P) / Reduced::at(position, P).value(P).sqrt()).fract() - 0.5;
    let near: Vec<u64> = (0..2 << P).filter(|position| distance(position).abs() < BLOCK_MARGIN).collect();
    assert_eq!(near, NEAR_MIDPOINTS);
}

#[test]
fn samples_choose_the_words_that_two_whole_proofs_would() {
    let shapes = [
        "address_bits=12&interpolation_factor=64&word_bits=13&iterations=1",
        "address_bits=8&word_bits=9&iterations=2&guard_bits=2",
        "address_bits=20&interpolation_factor=16384&interpolation=quadratic&word_bits=22&iterations=0",
        "address_bits=5&word_bits=4&iterations=0&odd_exponent=table",
    ];
    let (cancel, mut kept) = (Cancel::default(), [0; 2]);
    let error = |model: &Model| worst_case_ulp(model, &Inputs::default(), &cancel).unwrap();
    for (format, shape) in ["e6m20", "u10.12"].into_iter().flat_map(|format| shapes.map(|it| (format, it))) {
        let design = format!("format={format}&core_bits=20&sampling=tuned&{shape}").parse().unwrap();
        let sampled = sampled(design, &cancel).unwrap();
        let tuned = tuned(&sampled, &cancel).unwrap().unwrap();
        let is_better = error(&tuned) < error(&sampled);
        assert_eq!(
            build(design, &cancel).unwrap().rom,
            if is_better { tuned.rom } else { sampled.rom },
            "{design}"
        );
        kept[usize::from(is_better)] += 1;
    }
    assert!(!kept.contains(&0), "{kept:?}");
}
