package table

import (
	"strings"
	"testing"
)

func TestCellsStayText(t *testing.T) {
	table := &Table{Title: "100% <b>", Head: []string{"name", "n"}}
	table.Add(`<script>\input{x}$_&#`, 1)
	table.Add("=cmd()\x1b[2J\n", 22)
	var csv strings.Builder
	if err := table.CSV(&csv); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ got, want string }{
		{table.LaTeX(), `\caption{100\% \textless{}b\textgreater{}}`},
		{table.LaTeX(), `\textless{}script\textgreater{}\textbackslash{}input\{x\}\$\_\&\# & 1 \\`},
		{table.Text(), `  =cmd()\x1b[2J\n        22`},
		{csv.String(), `'=cmd()\x1b[2J\n,22`},
	} {
		if !strings.Contains(c.got, c.want) {
			t.Errorf("%s\nlacks %s", c.got, c.want)
		}
	}
}
