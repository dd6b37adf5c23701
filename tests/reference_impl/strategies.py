"""Arguments over the hard range of the contract, as short decimals spread evenly over their magnitudes."""

from hypothesis import strategies as st


def magnitudes(low, high):
    """Four-digit decimals from 10^low up to, but not including, 10^high."""
    return st.builds(
        lambda digits, power: float(f"{digits}e{power - 3}"),
        st.integers(1000, 9999),
        st.integers(low, high - 1),
    )


def thousandths(low, high):
    return st.integers(round(low * 1000), round(high * 1000)).map(lambda value: value / 1000)


counts = st.integers(0, 200) | magnitudes(0, 5).map(int)
half_counts = counts | counts.map(lambda n: n + 0.5)
means = magnitudes(-3, 5)
spreads = st.just(0) | thousandths(0.001, 1) | magnitudes(-9, 0)
levels = thousandths(0.001, 0.999) | magnitudes(-300, -3) | magnitudes(-12, -3).map(lambda tail: 1 - tail)
confidences = thousandths(0.5, 0.999)
