package records

// Subfolders lists the tables that lie in folders of their own, beside the records of good functions.
func Subfolders() []string { return []string{"resilient", "oai"} }
