package simd

// PanelCentres is the number of centres in a panel of [CentreScores]. A panel
// is dim+1 rows of that many values, with a column for each centre: first a
// constant, then a factor for each coordinate.
const PanelCentres = 8

func centreScoresGo(scores, points, panels []float32, dim int) {
	for ; len(points) > 0; points = points[dim:] {
		for rest := panels; len(rest) > 0; rest = rest[(dim+1)*PanelCentres:] {
			sums := [PanelCentres]float32(rest)
			for j, x := range points[:dim] {
				for c, factor := range (*[PanelCentres]float32)(rest[(j+1)*PanelCentres:]) {
					sums[c] += x * factor
				}
			}
			scores = scores[copy(scores, sums[:]):]
		}
	}
}

func lowestScoresGo(places []int32, scores []float32, width int) {
	for i := range places {
		row, place := scores[i*width:][:width], 0
		for c, score := range row {
			if score < row[place] {
				place = c
			}
		}
		places[i] = int32(place)
	}
}
