// Package setting is the one model of what a config may say about a family or a requirement: values under keys.
package setting

// A Key is a key of a config: a setting of a family, or a requirement.
type Key struct {
	Name string
	// Help says what the key means, and what holds without it.
	Help string
	Kind Kind
	// Least and Most bound an Integer.
	Least, Most int
	// Allowed, if it is set, tells a user who gave a requirement a wrong level what to use instead.
	Allowed string
	// Words are the values of a Word, and DefaultWord, if any, stands for a missing one.
	Words       []string
	DefaultWord string
	// IdleWith names a key that leaves this one without effect, once it is given a value or a list.
	IdleWith string
	// Required is set for a Function or a Text that has no default.
	Required bool
}

// A Kind is a type of value that a key takes.
type Kind int

const (
	// Integer is one integer. A missing one is zero.
	Integer Kind = iota
	// Integers is one integer, a list of them, or "free". Each gives frames of its own.
	Integers
	// Word is one of a few strings.
	Word
	// Flag is true or false.
	Flag
	// Function is a Boolean function. A Map holds its name as a word, and the function itself travels beside the Map.
	Function
	// Structure is any value that JSON can hold, such as a list of tables. The family reads it itself.
	Structure
	// Text is the content of a file, which the family reads itself. It is no part of a frame's name.
	Text
)
