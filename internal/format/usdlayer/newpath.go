package usdlayer

// CheckNewPath says why a rewriter cannot write path, or returns "".
func CheckNewPath(path string) (fault string) {
	taken, fault := CheckAssetPath([]byte(path))
	if fault == "" && (len(taken) < len(path) || path == "") {
		return "the asset path " + Quote([]byte(path)) + " is empty or holds a NUL"
	}
	return fault
}
