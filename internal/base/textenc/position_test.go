package textenc

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const mixedLines = "aé木b\r\nc\rd\n\ne"

func TestLocatorCountsCharactersAndEveryKindOfLineEnd(t *testing.T) {
	locator := NewLocator([]byte(mixedLines))
	for _, want := range []struct {
		text         string
		line, column int
	}{{"b", 1, 4}, {"c", 2, 1}, {"d", 3, 1}, {"e", 5, 1}, {"木", 1, 3}} {
		if line, column := locator.At(strings.Index(mixedLines, want.text)); line != want.line || column != want.column {
			t.Errorf("%s: got %d:%d, want %d:%d", want.text, line, column, want.line, want.column)
		}
	}
	if line, column := locator.At(1000); line != 5 || column != 2 {
		t.Errorf("past the end: got %d:%d", line, column)
	}
}

func TestCutCountsAsLocatorDoes(t *testing.T) {
	spans := []Span{{1, 1, 4}, {1, 3, 99}, {2, 1, 2}, {3, 1, 9}, {4, 1, 9}, {5, 1, 2}, {9, 1, 2}}
	want := []string{"aé木", "木b", "c", "d", "", "e", ""}
	if got := Cut(strings.NewReader(mixedLines), spans); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCutReadsEveryForm(t *testing.T) {
	for _, saved := range forms {
		got := Cut(bytes.NewReader(encode(t, sample, saved.encoding)), []Span{{1, 6, 9}, {2, 2, 4}})
		if !slices.Equal(got, []string{"é €", "nd"}) {
			t.Errorf("%s: got %q", saved.name, got)
		}
	}
}

func TestCutEqualsSlicingTheLines(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	characters, ends := []rune("abcdefghijklmnopqrstuvwxyz \té木"), []string{"\n", "\r\n", "\r"}
	for range 200 {
		var text strings.Builder
		var spans []Span
		var want []string
		for number := 1; number < 20; number++ {
			line := make([]rune, 1+random.IntN(60))
			for i := range line {
				line[i] = characters[random.IntN(len(characters))]
			}
			text.WriteString(string(line) + ends[random.IntN(len(ends))])
			for from := random.IntN(90); from < len(line); from += random.IntN(30) {
				to := from + 1 + random.IntN(20)
				spans, want = append(spans, Span{number, from + 1, to + 1}), append(want, string(line[from:min(to, len(line))]))
			}
		}
		if got := Cut(strings.NewReader(text.String()), spans); !slices.Equal(got, want) {
			t.Fatalf("%q at %v:\ngot  %q\nwant %q", text.String(), spans, got, want)
		}
	}
}
