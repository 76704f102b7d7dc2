package usda_test

import (
	"fmt"
	"strings"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/usda"
)

func ExampleRead() {
	layer, err := usda.Read(strings.NewReader(`#usda 1.0
def "Chair" (payload = @./chair.usd@) {
    asset inputs:file = @./oak.png@
}
`), asset.Options{})
	if err != nil {
		fmt.Println(err)
	}
	for _, ref := range layer.Refs {
		fmt.Printf("%d:%d %s %s at %s\n", ref.Line, ref.Column, ref.Kind, ref.Path, ref.Site)
	}
	// Output:
	// 2:24 payload ./chair.usd at /Chair
	// 3:25 asset ./oak.png at /Chair.inputs:file
}
