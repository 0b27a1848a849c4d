// Package test runs the built program and the make targets, as a user would.
package test
