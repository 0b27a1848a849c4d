// Package crd embeds the generated CustomResourceDefinitions, so that the
// commands hold files to the same schema as the API server does.
package crd

import "embed"

// Bases holds one YAML file for each kind, under bases/.
//
//go:embed bases/*.yaml
var Bases embed.FS
