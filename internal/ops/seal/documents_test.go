package seal

import (
	"encoding/hex"
	"testing"

	"github.com/usdreach/usdreach/internal/kind/jsondoc"
	"github.com/usdreach/usdreach/internal/kind/simready"
)

// The values are those of NVIDIA's sample package in SimReady Foundation.
func TestPublishedPackageHash(t *testing.T) {
	raw := func(digits string) string {
		sum, err := hex.DecodeString(digits)
		if err != nil {
			t.Fatal(err)
		}
		return string(sum)
	}
	buffer := simready.PackageBuffer("com.nvidia.simready.fruit_f01_multi_usd.1.0.0", "Apache-2.0",
		raw("dd5d732faf3f8a353493f99ac07709825b1b6d32955c73a9f9fc1677b8ef7e42"), []simready.Named{
			{Name: simready.RootsName, SHA256: raw("c6ecfa55a1421489f6e997e7c74ac9a68956c6fe6ea715707b11aed8aaefb6d9")},
			{Name: simready.BOMName, SHA256: raw("e464f026500a5e739f867a9a16d7cc47be30d1d6e6a1d79132c1af2a8ad95d3f")},
			{Name: "com.nvidia.simready.conformance.Package-Candidate@1.0.0.json", SHA256: raw("4181ecc10e15adba6e069ded297647679e330b452fc7c0f1266a4103c375cfe9")},
		})
	definition := jsondoc.NewObject()
	new(planner).setComputedHash(definition, "package_hash", buffer)
	const want = "2d97dc7e336174c0319aa6a8263cc26c006d32bb6a256e49fd3a790b4f587a0a"
	if got := definition.Get("package_hash").Get("sha256").Text(); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
