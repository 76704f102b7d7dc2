package graph_test

import (
	"fmt"

	"github.com/usdreach/usdreach/asset"
	"github.com/usdreach/usdreach/graph"
)

func Example() {
	// For a package on disk, these are the Edges that reach.Graph returns.
	g := graph.New([]graph.Edge{
		{From: "stool.usda", To: "looks/oak.usda", Kind: asset.Reference},
		{From: "stool.usda", To: "label.png", Kind: asset.Asset},
		{From: "looks/oak.usda", To: "oak.png", Kind: asset.Asset},
		{From: "looks/oak.usda", To: "label.png", Kind: asset.Asset},
		{From: "looks/oak.usda", To: "oak_wet.png", Kind: asset.Asset, Maybe: true},
	})
	roots := []string{"stool.usda"}

	fmt.Println("needed:", g.Reached(roots...))
	fmt.Println("may be needed:", len(g.WithMaybe().Reached(roots...)), "files")
	fmt.Println("goes with the look:", g.OnlyThrough(roots, "looks/oak.usda"))
	fmt.Println("needs oak.png:", g.Reversed().Reached("oak.png"))
	for _, edge := range g.Chain(roots, "oak.png") {
		fmt.Println(edge.From, "has the", edge.Kind, edge.To)
	}
	// Output:
	// needed: [label.png looks/oak.usda oak.png stool.usda]
	// may be needed: 5 files
	// goes with the look: [looks/oak.usda oak.png]
	// needs oak.png: [looks/oak.usda oak.png stool.usda]
	// stool.usda has the reference looks/oak.usda
	// looks/oak.usda has the asset oak.png
}
