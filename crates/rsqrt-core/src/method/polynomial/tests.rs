//! The fit's short cuts against its plain definition.

use super::build::WholeFitter;
use super::fit::Fitter;
use super::horner::Horner;
use super::parameters::fit_of;
use super::target::{Constraint, Target};
use crate::cancel::Cancel;
use crate::design::Design;

/// Designs in which some cells have a fit and others have none.
fn designs() -> impl Iterator<Item = Design> {
    let formats = [
        "e5m13",
        "u6.10&core_bits=13",
        "e4m13&output_format=u3.11&core_bits=13",
        "u6.10&function=sqrt&core_bits=13",
        "e4m13&function=reciprocal",
        "s3.12&function=reciprocal&core_bits=13",
        "u4.12&output_format=e5m12&core_bits=13",
    ];
    let shapes = [
        "products=truncated&sum_bits=16-14-12&offset_bits=10-4&rounding=truncate",
        "products=whole&sum_bits=15-14-12&offset_bits=10-6&rounding=nearest",
        "products=truncated&sum_bits=15-13-11&offset_bits=9-4&fit=correct&rounding=correct",
        "products=whole&sum_bits=12-9&offset_bits=7&fit=9bits",
        "products=truncated&sum_bits=14-13-11&offset_bits=8-3&fit=2.5ulp",
    ];
    let queries = formats
        .into_iter()
        .flat_map(move |it| shapes.map(|shape| format!("format={it}&address_bits=3&{shape}")));
    queries.map(|query| query.parse().unwrap())
}

/// The scan skips inputs by the bound, by steps and by floating point, and runs in vector registers.
#[test]
fn a_scan_gives_the_words_that_a_list_of_every_input_gives() {
    let (cancel, mut outcomes) = (Cancel::default(), [0; 2]);
    for design in designs() {
        let horner = Horner::new(&design);
        let target = Target::new(&horner, fit_of(&design));
        let (plain, whole) = (Fitter::new(&horner, &target), WholeFitter::new(&design, &horner, &target));
        for cell in 0..horner.layout.cell_count() {
            let (index, odd) = horner.layout.index_and_parity(cell);
            let own = target.octaves.iter().filter(|it| it.octave.is_odd() == odd);
            let inputs = own
                .filter_map(|it| it.cell(index, horner.layout.index_bits))
                .flat_map(|it| (it.first..=it.last).map(move |m| (it.octave, m)));
            let mut every: Vec<Constraint> =
                inputs.map(|(octave, m)| target.constraint(&octave, m)).collect();
            let mut some = Vec::from_iter(every.iter().copied().step_by(97));
            let expected = plain.fit(cell, &mut every, &mut |_| Ok(None)).unwrap();
            assert_eq!(
                whole.fit(cell, &mut Vec::new(), &cancel).unwrap(),
                expected,
                "cell {cell} of {design}"
            );
            assert_eq!(whole.fit(cell, &mut some, &cancel).unwrap(), expected, "cell {cell} of {design}");
            outcomes[usize::from(expected.is_some())] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
}
