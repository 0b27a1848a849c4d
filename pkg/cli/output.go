package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"sigs.k8s.io/yaml"
)

// format is the value of the -o flag.
type format string

const (
	formatTable format = "table"
	formatJSON  format = "json"
	formatYAML  format = "yaml"
)

func (f *format) String() string { return string(*f) }
func (*format) Type() string     { return "format" }

func (f *format) Set(value string) error {
	if !slices.Contains([]format{formatTable, formatJSON, formatYAML}, format(value)) {
		return errors.New("use table, json or yaml")
	}
	*f = format(value)
	return nil
}

// printList writes resources as kubectl does: as one List, or as the table that they make.
func printList[T any](w io.Writer, f format, items []T, table func([]T) [][]string) error {
	list := struct {
		APIVersion string `json:"apiVersion"`
		Kind       string `json:"kind"`
		Items      []T    `json:"items"`
	}{"v1", "List", items}

	if f == formatJSON {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(list)
	}
	if f == formatYAML {
		data, err := yaml.Marshal(list)
		if err == nil {
			_, err = w.Write(data)
		}
		return err
	}
	columns := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	for _, cells := range table(items) {
		for i, cell := range cells {
			cells[i] = printable(cell)
		}
		fmt.Fprintln(columns, strings.Join(cells, "\t"))
	}
	return columns.Flush()
}

// printable quotes text that holds anything that a terminal would act on and not show.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsGraphic(r) }) {
		return strconv.QuoteToGraphic(text)
	}
	return text
}
