package ordering

import "context"

func StationaryLevels(p Problem) (reorderAt, upTo int64, cost float64, err error) {
	l, err := stationaryLevels(p)
	return l.reorderAt, l.upTo, l.cost, err
}

func OptimalLevels(ctx context.Context, p Problem) (reorderAt, upTo int64, cost float64, err error) {
	l, err := optimalLevels(ctx, p)
	return l.reorderAt, l.upTo, l.cost, err
}
