// Package shell writes commands for the user to type: for a POSIX shell, or on Windows for
// PowerShell. Where it can, it writes a word so that cmd.exe reads it the same.
package shell

import (
	"regexp"
	"runtime"
	"strings"

	"al.essio.dev/pkg/shellescape"
)

// Quote returns a word as it is typed after the name of a program.
func Quote(word string) string {
	if runtime.GOOS == "windows" {
		return quoteWindows(word)
	}
	return shellescape.Quote(word)
}

// Command returns the line that starts the program words[0], with the other words as arguments.
func Command(words ...string) string {
	if runtime.GOOS == "windows" {
		return commandWindows(words)
	}
	return shellescape.QuoteCommand(words)
}

var (
	// plainWord and plainOption need no quotes. PowerShell splits a bare option at a dot or a colon.
	plainWord   = regexp.MustCompile(`^[\w./\\][\w./\\:=+-]*$`)
	plainOption = regexp.MustCompile(`^-[\w=-]*$`)
	// singleQuote matches all that PowerShell takes for one, the typographic ones included.
	singleQuote = regexp.MustCompile(`['‘’‚‛]`)
)

// activeInDoubleQuotes are the characters that PowerShell acts on between double quotes.
const activeInDoubleQuotes = "$`\"“”„"

func quoteWindows(word string) string {
	if plainWord.MatchString(word) || plainOption.MatchString(word) {
		return word
	}
	if !strings.ContainsAny(word, activeInDoubleQuotes) {
		return `"` + word + `"`
	}
	// Between single quotes all is text, and a single quote is written twice.
	return "'" + singleQuote.ReplaceAllString(word, "$0$0") + "'"
}

func commandWindows(words []string) string {
	var typed []string
	for i, word := range words {
		quoted := quoteWindows(word)
		if i == 0 && quoted != word {
			// Without its call operator, PowerShell takes a quoted program for a string to print.
			typed = append(typed, "&")
		}
		typed = append(typed, quoted)
	}
	return strings.Join(typed, " ")
}
