// The judge of the Go example: it prints the tokens of go/scanner. See
// expectSpansOfProgram in support.ts.
package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"go/constant"
	"go/scanner"
	"go/token"
	"os"
)

func spansOf(source []byte) [][]any {
	file := token.NewFileSet().AddFile("", -1, len(source))
	var lexer scanner.Scanner
	lexer.Init(file, source, nil, 0)
	spans := [][]any{}
	end := 0
	for {
		position, kind, text := lexer.Scan()
		if lexer.ErrorCount > 0 {
			return nil
		}
		// The scanner lets a wrong digit pass in an imaginary number, such as 0b9i.
		if kind == token.IMAG && constant.MakeFromLiteral(text, kind, 0).Kind() == constant.Unknown {
			return nil
		}
		if kind == token.EOF {
			return spans
		}
		start := file.Offset(position)
		switch {
		case text == "\n":
			// Where an automatic semicolon stands among comments depends on the version of Go.
			start = end
		case source[start] == '`':
			// The text of a raw string lacks its carriage returns.
			end = start + bytes.IndexByte(source[start+1:], '`') + 2
		case text == "":
			end = start + len(kind.String())
		default:
			end = start + len(text)
		}
		spans = append(spans, []any{kind.String(), start, end})
	}
}

func main() {
	input, output := bufio.NewReader(os.Stdin), json.NewEncoder(os.Stdout)
	for source, err := input.ReadBytes(0); err == nil; source, err = input.ReadBytes(0) {
		output.Encode(spansOf(source[:len(source)-1]))
	}
}
