package usda

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/usdreach/usdreach/asset"
)

func benchmarkRead(b *testing.B, text string) {
	opts := asset.Options{Mention: func([]byte) bool { return false }, Prims: 256}
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := Read(strings.NewReader(text), opts); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkGeometry(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	var mesh strings.Builder
	mesh.WriteString("point3f[] points = [")
	for range 20_000 {
		fmt.Fprintf(&mesh, "(%.6f, %.5f, %.7f), ", random.Float64(), random.Float64()*-9, random.Float64())
	}
	mesh.WriteString("]\nint[] faceVertexIndices = [")
	for range 40_000 {
		fmt.Fprintf(&mesh, "%d, ", random.IntN(20_000))
	}
	mesh.WriteString("]\n")
	benchmarkRead(b, inPrim(strings.Repeat(mesh.String(), 10)))
}

func BenchmarkPrims(b *testing.B) {
	var text strings.Builder
	for group := range 50 {
		fmt.Fprintf(&text, "def \"G%d\"\n{\n", group)
		for i := range 100 {
			fmt.Fprintf(&text, `def Shader "S%d" (
    kind = "subcomponent"
)
{
    uniform token info:id = "UsdUVTexture"
    asset inputs:file = @./t%[1]d.png@
    float4 inputs:scale = (0.1234, 1, 1, 1)
    float2 inputs:st.connect = </A/Reader.outputs:result>
    float3 outputs:rgb
}
`, i)
		}
		text.WriteString("}\n")
	}
	benchmarkRead(b, inPrim(text.String()))
}

func BenchmarkSmallLayer(b *testing.B) { benchmarkRead(b, inPrim("asset a = @./a.png@")) }
