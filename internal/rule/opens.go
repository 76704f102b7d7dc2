package rule

const specContent = "Content"

// The rules on whether a package opens.
var (
	FileContent = &Rule{"file-content", specContent, Error, plain,
		"A needed file is empty, a saved web page, a pointer to the real file, or a PNG or JPEG that is cut off.",
		"The file has the right name, so nothing seems missing, but no program can load it.",
		"Fetch or export the file again."}
	ImageFormat = &Rule{"image-format", specContent, Warning, plain,
		"A picture is in another format than its name says, such as a JPEG named .png.",
		"Some programs look at the bytes and show it; others go by the name and show nothing.",
		"Save it in the format that its name says, or rename it and the paths to it."}
)
