package usda

import (
	"errors"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/asset"
)

func TestLimits(t *testing.T) {
	deep := func(text string) string { return strings.Repeat(text, MaxDepth+1) }
	for name, text := range map[string]func() string{
		"prims":        func() string { return header + deep("def \"A\" {\n") },
		"variants":     func() string { return inPrim(deep("variantSet \"v\" = {\"x\" {\n")) },
		"dictionaries": func() string { return inPrimMetadata("customData = {" + deep("dictionary d = {")) },
		"lists":        func() string { return inPrim("int[] a = " + deep("[")) },
		"tuples":       func() string { return inPrimMetadata("x = " + deep("(")) },
		"string":       func() string { return inPrim(`string a = "` + strings.Repeat("x", MaxTokenBytes) + `"`) },
		"number":       func() string { return inPrim("float a = " + strings.Repeat("1", MaxTokenBytes)) },
		"refs":         func() string { return inPrim("asset[] a = [" + strings.Repeat("@a@,", MaxRefs+1) + "]") },
		"kept text": func() string {
			return inPrim("asset[] " + strings.Repeat("a", 1<<20) + " = [" + strings.Repeat("@a@,", MaxKeptBytes>>20) + "]")
		},
		"variables": func() string {
			return inLayerMetadata("expressionVariables = {int[] a = [" + strings.Repeat("1,", MaxKeptBytes/100) + "]}")
		},
	} {
		t.Run(name, func(t *testing.T) {
			layer, err := Read(strings.NewReader(text()), asset.Options{})
			if fault, ok := errors.AsType[*asset.Error](err); !ok || !fault.Limit || fault.Line == 0 || len(layer.Refs) > 0 {
				t.Errorf("got %v and %d refs, want only a limit with its line", err, len(layer.Refs))
			}
		})
	}
}

func TestLongTokensAndDeepPrimsWithinTheLimits(t *testing.T) {
	long := strings.Repeat("x", 5*windowBytes)
	text := header + strings.Repeat("def \"A\" {\n", MaxDepth) + "asset a = @" + long + "@ # " + long + strings.Repeat("\n}", MaxDepth)
	if refs := mustRead(t, text).Refs; len(refs) != 1 || refs[0].Path != long || refs[0].Site != strings.Repeat("/A", MaxDepth)+".a" {
		t.Errorf("got %d refs, or the wrong one", len(refs))
	}
}

func TestFurtherMentionsAreDropped(t *testing.T) {
	layer, err := Read(strings.NewReader(inPrim("token[] a = ["+strings.Repeat("'.',", MaxMentions+1)+"]")), dottedStrings)
	if err != nil || len(layer.Mentions) != MaxMentions || !layer.MentionsCut {
		t.Errorf("got %d mentions, error %v", len(layer.Mentions), err)
	}
}
