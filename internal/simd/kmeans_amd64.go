//go:build !purego

package simd

// CentreScores writes a row of scores for each point of dim coordinates: for
// each centre in panels, its constant plus the product of the point with its
// factors. There must be a panel, and room for all scores. See [PanelCentres].
func CentreScores(scores, points, panels []float32, dim int) {
	if n, width := (len(points)/dim)&^7, len(panels)/(dim+1); hasAVX2 && n > 0 {
		centreScoresAVX2(scores[:n*width], points, panels, n, dim, width)
		scores, points = scores[n*width:], points[n*dim:]
	}
	centreScoresGo(scores, points, panels, dim)
}

// LowestScores sets places[i] to the first place of the minimum in row i of
// scores. The width of a row must be a positive multiple of [PanelCentres],
// and no score may be NaN.
func LowestScores(places []int32, scores []float32, width int) {
	if hasAVX2 {
		lowestScoresAVX2(places, scores[:len(places)*width], width)
		return
	}
	lowestScoresGo(places, scores, width)
}
