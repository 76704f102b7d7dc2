package main

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/usdreach/usdreach/internal/testpack"
)

func TestExpandWildcards(t *testing.T) {
	t.Chdir(testpack.Dir(t, testpack.Files{"a.usd": "", "b.usd": "", "c[1].zip": "", "c1.zip": ""}))
	got := expandWildcards([]string{"*.usd", "c[1].*", "c[1].zip", "*.none"})
	if diff := cmp.Diff([]string{"a.usd", "b.usd", "c[1].zip", "c[1].zip", "*.none"}, got); diff != "" {
		t.Error(diff)
	}
}
