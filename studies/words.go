package studies

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// isCount says whether a quantity is one of the counts by which entries are judged.
func isCount(quantity string) bool {
	quantity = strings.TrimPrefix(quantity, "min_")
	return quantity == iterations || quantity == jacobians || strings.HasSuffix(quantity, evaluations)
}

// sameCount compares a mean count with the print: a whole number must be
// equal, and a number with decimals is compared to those decimals.
func sameCount(got float64, printed Value) bool {
	if digits, _ := decimals(printed.Text); digits == 0 || printed.Number >= 1000 && printed.Number == math.Trunc(printed.Number) {
		return got == printed.Number
	}
	return roundsTo(got, printed)
}

// decimals returns the number of digits after a printed number's decimal
// mark, and whether it has an exponent.
func decimals(text string) (digits int, exponent bool) {
	if at := strings.IndexAny(text, "eEdD×x*"); at >= 0 {
		text, exponent = text[:at], true
	}
	if at := strings.LastIndexAny(text, ".,"); at >= 0 {
		digits = count([]rune(text[at+1:]), unicode.IsDigit)
	}
	return digits, exponent
}

// roundsTo says whether got, rounded to the printed digits, is the printed number.
func roundsTo(got float64, printed Value) bool {
	rounded, err := strconv.ParseFloat(formatLike(got, printed.Text), 64)
	return err == nil && rounded == printed.Number
}

// formatLike rounds v to the digits of a printed number, or to five if the print has none.
func formatLike(v float64, printed string) string {
	digits, exponent := decimals(printed)
	switch {
	case !strings.ContainsAny(printed, "0123456789") || digits == 0 && !exponent:
		return strconv.FormatFloat(v, 'g', 5, 64)
	case exponent:
		return strconv.FormatFloat(v, 'e', digits, 64)
	}
	return strconv.FormatFloat(v, 'f', digits, 64)
}

// formatCount spells a count, or a mean of counts to at most two decimals.
func formatCount(v float64) string {
	return strconv.FormatFloat(math.Round(100*v)/100, 'f', -1, 64)
}

func plural(n int, noun string) string {
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "y"):
		noun = strings.TrimSuffix(noun, "y") + "ies"
	case strings.HasSuffix(noun, "s"):
		noun += "es"
	default:
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func joinWords(words []string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " and " + words[len(words)-1]
}

// listSome names the first few of a list.
func listSome(names []string) string {
	const shown = 6
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

func capitalize(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}

func sentence(text string) string { return capitalize(text) + "." }

// slug makes a part of a file name from any text.
func slug(text string) string {
	words := strings.FieldsFunc(text, func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_'
	})
	const longest = 80
	name := strings.Join(words, "-")
	return name[:min(len(name), longest)]
}
