package rule

const (
	specArcs    = "Arcs"
	specContent = "Content"
)

// The rules on whether a package opens.
var (
	ArcTargetMissing = &Rule{"arc-target-missing", specArcs, Error, plain,
		"A reference or payload finds its file, but no prim to load from it.",
		"The asset opens with that part empty. It is an error where the arc names no prim and the file has no usable defaultPrim, and a warning where it names a prim that does not exist, as Isaac Sim's URDF importer does for links without a mesh.",
		"Set defaultPrim in the file that is referenced, or name one of its prims after the path."}
	ArcCycle = &Rule{"arc-cycle", specArcs, Error, plain,
		"Sublayers, or prims through their references, payloads and classes, lead back to themselves.",
		"OpenUSD drops one arc of the circle, and which one depends on the file that is opened. Two files may name each other's prims, as long as no prim comes to contain itself.",
		"Remove one arc of the circle."}
	ArcInvalid = &Rule{"arc-invalid", specArcs, Error, plain,
		"A sublayer, reference or payload names something that cannot be a layer, such as a picture or a set of tiles.",
		"OpenUSD loads nothing for it.",
		"Name a USD file. A texture belongs in an attribute of type asset."}
	DefaultPrim = &Rule{"default-prim", specArcs, Note, plain,
		"A root has no defaultPrim, or one that names no prim.",
		"The file opens, but whoever drags it into a scene gets nothing unless they name a prim.",
		"Set defaultPrim to the asset's top prim."}
	ClipGap = &Rule{"clip-gap", specArcs, Warning, plain,
		"Some frames in the range of a clip template have no file.",
		"OpenUSD holds the clip before each gap, so the animation freezes there without a word.",
		"Add the missing frames, or set the template's range and stride to the frames that exist."}
	ClipInvalid = &Rule{"clip-invalid", specArcs, Warning, plain,
		"A set of value clips gives no values: a field that it needs is absent or out of range, or no clip has its prim.",
		"The prim stands still, though all its files are there.",
		"Correct the field that the finding names."}

	FileContent = &Rule{"file-content", specContent, Error, plain,
		"A needed file is empty, a saved web page, a pointer to the real file, or a PNG or JPEG that is cut off.",
		"The file has the right name, so nothing seems missing, but no program can load it.",
		"Fetch or export the file again."}
	ImageFormat = &Rule{"image-format", specContent, Warning, plain,
		"A picture is in another format than its name says, such as a JPEG named .png.",
		"Some programs look at the bytes and show it; others go by the name and show nothing.",
		"Save it in the format that its name says, or rename it and the paths to it."}
)
