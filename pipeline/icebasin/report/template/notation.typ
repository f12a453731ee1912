// What the analyses' equations share. Their files are copied beside this one for typesetting.
#import "common.typ": data

// A number with the language's decimal mark.
#let n(digits) = if data.lang == "ru" { digits.replace(".", ",") } else { digits }
#let Fr = math.italic("Fr")
#let Re = math.italic("Re")
