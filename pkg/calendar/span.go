// Package calendar is Restock's time arithmetic: spans, the periods that they
// mark off, and review times.
//
// Seconds, minutes and hours are exact. Days, weeks and months follow the wall
// clock of a time zone. All results are in whole seconds.
package calendar

import (
	"fmt"
	"regexp"
	"strconv"
	"time"
)

const (
	day = 24 * 60 * 60
	// longestMonth stands for a month wherever spans are compared without a date.
	longestMonth = 31 * day
	maxSpan      = 120 * longestMonth
)

var (
	spanPattern = regexp.MustCompile(`^([0-9]{1,9}(mo|[smhdw])){1,6}$`)
	termPattern = regexp.MustCompile(`([0-9]+)([a-z]+)`)
	units       = map[string]Span{
		"s": {seconds: 1}, "m": {seconds: 60}, "h": {seconds: 3600},
		"d": {days: 1}, "w": {days: 7}, "mo": {months: 1},
	}
)

// A Span is a length of time, such as 2d6h. The zero value is 0s.
type Span struct {
	months, days, seconds int64
}

// ParseSpan reads whole numbers with the units s, m, h, d, w and mo, up to 120mo in all.
func ParseSpan(text string) (Span, error) {
	if !spanPattern.MatchString(text) {
		return Span{}, fmt.Errorf("%q is not a span: write whole numbers with the units s, m, h, d, w or mo, such as 2d6h", text)
	}
	var s Span
	for _, term := range termPattern.FindAllStringSubmatch(text, -1) {
		n, err := strconv.ParseInt(term[1], 10, 64)
		if err != nil {
			return Span{}, err
		}
		unit := units[term[2]]
		s = Span{s.months + n*unit.months, s.days + n*unit.days, s.seconds + n*unit.seconds}
	}
	if s.nominal() > maxSpan {
		return Span{}, fmt.Errorf("%s is too long: the limit is 120mo", text)
	}
	return s, nil
}

// nominal is the length in seconds, with days of 24 hours and months of 31 days.
func (s Span) nominal() int64 { return s.months*longestMonth + s.days*day + s.seconds }

// After returns the time that is s after t: months and days on the zone's wall
// clock, then exact seconds. A month after 31 January is the last of February.
func (s Span) After(t time.Time, zone *time.Location) time.Time {
	if s.months != 0 || s.days != 0 {
		t = instant(Span{months: s.months, days: s.days}.addTo(wall(t, zone)), zone)
	}
	return time.Unix(t.Unix()+s.seconds, 0).UTC()
}

// addTo adds s on a clock that knows no daylight saving.
func (s Span) addTo(clock int64) int64 {
	if s.months != 0 {
		t := time.Unix(clock, 0).UTC()
		first := time.Date(t.Year(), t.Month()+time.Month(s.months), 1, t.Hour(), t.Minute(), t.Second(), 0, time.UTC)
		lastDay := first.AddDate(0, 1, -1).Day()
		clock = first.Unix() + int64(min(t.Day(), lastDay)-1)*day
	}
	return clock + s.days*day + s.seconds
}

// A Period is a positive span of one unit, which marks time off in equal steps.
// Periods of the same length are equal, however they were written.
type Period struct {
	span Span
}

// ParsePeriod reads a span of one unit. A multiple of 24h counts as that many days.
func ParsePeriod(text string) (Period, error) {
	s, err := ParseSpan(text)
	if err != nil {
		return Period{}, err
	}
	if len(termPattern.FindAllString(text, 2)) != 1 || s.nominal() == 0 {
		return Period{}, fmt.Errorf("%s is not a period: write one positive number and one unit, such as 1d or 36h", text)
	}
	if s.seconds > 0 && s.seconds%day == 0 {
		s = Span{days: s.seconds / day}
	}
	return Period{s}, nil
}

// String writes the period in the largest unit that fits, so 7d is 1w.
func (p Period) String() string {
	count, unit := p.span.seconds, "s"
	switch s := p.span; {
	case s.months > 0:
		count, unit = s.months, "mo"
	case s.days > 0 && s.days%7 == 0:
		count, unit = s.days/7, "w"
	case s.days > 0:
		count, unit = s.days, "d"
	case s.seconds%3600 == 0:
		count, unit = s.seconds/3600, "h"
	case s.seconds%60 == 0:
		count, unit = s.seconds/60, "m"
	}
	return strconv.FormatInt(count, 10) + unit
}

// Span returns the period's length.
func (p Period) Span() Span { return p.span }

// FollowsCalendar reports whether the period is made of days or months.
func (p Period) FollowsCalendar() bool { return p.span.seconds == 0 }

// Divides reports whether every longer period is a whole number of p.
func (p Period) Divides(longer Period) bool {
	switch {
	case p.span.months > 0:
		return longer.span.months > 0 && longer.span.months%p.span.months == 0
	case longer.span.months > 0:
		return day%p.span.nominal() == 0
	default:
		return longer.span.nominal()%p.span.nominal() == 0
	}
}

// step returns the clock reading n periods after from.
func (p Period) step(from, n int64) int64 {
	return Span{p.span.months * n, p.span.days * n, p.span.seconds * n}.addTo(from)
}

// floor returns the greatest n with step(from, n) ≤ to.
func (p Period) floor(from, to int64) int64 {
	n := (to - from) / p.span.nominal()
	for p.step(from, n) > to {
		n--
	}
	for p.step(from, n+1) <= to {
		n++
	}
	return n
}

// round returns the n whose step(from, n) is nearest to to; the later, on a tie.
func (p Period) round(from, to int64) int64 {
	n := p.floor(from, to)
	if to-p.step(from, n) >= p.step(from, n+1)-to {
		n++
	}
	return n
}
