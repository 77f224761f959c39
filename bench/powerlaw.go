package bench

import "math"

// A powerLaw has a density in proportion to x^−exponent between lo and hi.
type powerLaw struct{ lo, hi, exponent float64 }

// integral returns the integral of x^(power−1) from 1 to hi/lo.
func (p powerLaw) integral(power float64) float64 {
	span := math.Log(p.hi / p.lo)
	if power == 0 {
		return span
	}
	return math.Expm1(power*span) / power
}

func (p powerLaw) mean() float64 {
	if p.lo == p.hi {
		return p.lo
	}
	return p.lo * p.integral(2-p.exponent) / p.integral(1-p.exponent)
}

// withMean returns p with lo raised until it has the given mean.
func (p powerLaw) withMean(mean float64) powerLaw {
	below, above := p.lo, p.hi
	for range 64 {
		if p.lo = (below + above) / 2; p.mean() < mean {
			below = p.lo
		} else {
			above = p.lo
		}
	}
	return p
}

// quantiles returns the inverse of the distribution function.
func (p powerLaw) quantiles() func(share float64) float64 {
	power := 1 - p.exponent
	mass := p.integral(power)
	return func(share float64) float64 {
		growth := share * mass
		if power != 0 {
			growth = math.Log1p(max(power*growth, -1)) / power
		}
		return min(p.lo*math.Exp(growth), p.hi)
	}
}
