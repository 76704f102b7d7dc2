package reach_test

import (
	"context"
	"fmt"
	"log"

	"github.com/usdreach/usdreach/reach"
)

func ExampleCheck() {
	report, err := reach.Check(context.Background(), reach.Options{}, "../examples/stool")
	if err != nil {
		log.Fatal(err)
	}
	p := report.Packages[0]
	fmt.Println(p.ID, p.Verdict, p.Roots.Entries)
	// Output: com.example.stool.1 pass [stool.usda]
}

func ExampleAudit() {
	opts := reach.Options{Roots: []string{"stool.usda"}}
	report, err := reach.Audit(context.Background(), opts, "../examples/stool-draft")
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range report.Packages[0].Findings {
		if f.Line > 0 {
			fmt.Printf("%s:%d: %s\n", f.File, f.Line, f.Rule)
		}
	}
	// Output:
	// looks/oak.usda:28: path-case
	// looks/paint.mtlx:4: missing-dependency
}

func ExampleWhy() {
	why, err := reach.Why(context.Background(), reach.Options{}, "../examples/stool", "textures/paint_color.png")
	if err != nil {
		log.Fatal(err)
	}
	for _, edge := range why.Chain {
		fmt.Println(edge.From, "->", edge.To)
	}
	// Output:
	// stool.usda -> looks/paint.mtlx
	// looks/paint.mtlx -> textures/paint_color.png
}
