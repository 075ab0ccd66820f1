use super::Span;

#[test]
fn a_span_takes_a_sign_bit_only_if_it_can_be_negative() {
    let bits = |min, max, zeros| Span { min, max, zeros }.end() - zeros;
    assert_eq!([bits(0, 0, 0), bits(0, 255, 0), bits(0, 256, 0), bits(0, 256, 4)], [1, 8, 9, 5]);
    assert_eq!([bits(-1, 0, 0), bits(-128, 127, 0), bits(-129, 0, 0), bits(-128, 128, 0)], [1, 8, 9, 9]);
}
