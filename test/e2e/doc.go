// Package e2e deploys config/default on a real cluster, and tests it through
// kubectl alone. The tests have the build tag e2e: run them with `make e2e`.
package e2e
