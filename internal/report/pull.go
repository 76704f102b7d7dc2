package report

import (
	"github.com/usdreach/usdreach/internal/base/words"
	"github.com/usdreach/usdreach/reach"
)

// Pull prints why files did not arrive, and how many did.
func (p *Printer) Pull(r *reach.PullReport) {
	p.report(&reach.Package{Findings: r.Findings}, "", func(p *Printer) {
		if p.Quiet && r.Verdict == reach.Pass {
			return
		}
		var all tally
		var downloaded int64
		verified := 0
		for _, file := range r.Files {
			all.files, all.bytes, downloaded = all.files+1, all.bytes+file.Size, downloaded+file.Downloaded
			if file.Verified {
				verified++
			}
		}
		if all.files == 0 {
			p.Linef("%s Nothing of %s has arrived.", p.verdict(r.Verdict), r.Path)
			return
		}
		proof := "all verified by digest"
		if verified < all.files {
			proof = words.Number(int64(verified)) + " verified by digest, " + words.Number(int64(all.files-verified)) + " by size alone"
		}
		p.Linef("%s %s holds %s of %s: %s. Downloaded %s.", p.verdict(r.Verdict), r.To, all.String(), r.Path, proof, words.Bytes(downloaded))
	})
}
