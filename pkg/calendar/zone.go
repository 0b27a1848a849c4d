package calendar

import (
	"fmt"
	"sync"
	"time"
	_ "time/tzdata" // A minimal image has no zone database.
)

// zones spares each review a read of the zone's file.
var zones sync.Map

// LoadZone returns the IANA time zone of that name. It refuses the names for the
// machine's own zone, under which a decision would depend on where it was made.
func LoadZone(name string) (*time.Location, error) {
	cached, _ := zones.Load(name)
	if zone, ok := cached.(*time.Location); ok {
		return zone, nil
	}
	zone, err := time.LoadLocation(name)
	if err != nil || name == "Local" || name == "localtime" {
		return nil, fmt.Errorf("%q is not a known time zone: use an IANA name, such as Europe/Berlin or UTC", name)
	}
	zones.Store(name, zone)
	return zone, nil
}

// wall returns what the zone's clocks show at t, in seconds since they showed 1970-01-01.
func wall(t time.Time, zone *time.Location) int64 {
	return t.Unix() + offsetAt(t.Unix(), zone)
}

// instant is the inverse of wall. A reading that occurs twice is its first
// occurrence, and one that the clocks skip moves forward by the jump. time.Date
// promises neither, and can turn a skipped midnight into the day before.
func instant(reading int64, zone *time.Location) time.Time {
	before, after := offsetAt(reading-day, zone), offsetAt(reading+day, zone)
	if offsetAt(reading-before, zone) != before && offsetAt(reading-after, zone) == after {
		return time.Unix(reading-after, 0).UTC()
	}
	return time.Unix(reading-before, 0).UTC()
}

func offsetAt(unix int64, zone *time.Location) int64 {
	_, offset := time.Unix(unix, 0).In(zone).Zone()
	return int64(offset)
}
