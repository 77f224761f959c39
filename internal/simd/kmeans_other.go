//go:build !amd64 || purego

package simd

// CentreScores writes a row of scores for each point of dim coordinates: for
// each centre in panels, its constant plus the product of the point with its
// factors.
func CentreScores(scores, points, panels []float32, dim int) {
	centreScoresGo(scores, points, panels, dim)
}

// LowestScores sets places[i] to the first place of the minimum in row i of
// scores.
func LowestScores(places []int32, scores []float32, width int) {
	lowestScoresGo(places, scores, width)
}
