// Prints the public names and signatures of the TypeScript client in the current folder, one fact a line.

import { readFileSync } from "node:fs";

import ts from "typescript";

const entry = "src/index.ts";
const { options } = ts.parseJsonConfigFileContent(
  ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
  ts.sys,
  ".",
);
const program = ts.createProgram([entry], options);
const checker = program.getTypeChecker();

/** The types that callers fill in. These may accept more, but may not ask for more. */
const isInput = (name) => /Options$|^(Claim|Edge|GraphLike)$/.test(name);
const text = (type) => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
const alternatives = (type) => (type.isUnion() ? type.types : [type]).map(text);

function describeSignature(name, signature) {
  console.log(`${name} returns ${text(signature.getReturnType())}`);
  signature.parameters.forEach((parameter, position) => {
    if (!checker.isOptionalParameter(parameter.valueDeclaration)) console.log(`${name} needs argument ${position}`);
    for (const type of alternatives(checker.getTypeOfSymbol(parameter))) {
      console.log(`${name}(${position}) may be ${type}`);
    }
  });
}

function describeMembers(name, owner) {
  for (const member of checker.getPropertiesOfType(owner)) {
    const modifiers = member.valueDeclaration ? ts.getCombinedModifierFlags(member.valueDeclaration) : 0;
    const isHidden = /^(#|__#|__@(?!asyncIterator|iterator)|prototype$)/.test(member.name);
    if (isHidden || modifiers & ts.ModifierFlags.NonPublicAccessibilityModifier) continue;
    const subject = `${name}.${member.name.replace(/@\d+$/, "")}`; // a symbol's name ends in a serial number
    const type = checker.getTypeOfSymbol(member);
    console.log(`${subject} exists`);
    if (isInput(name)) {
      if (!(member.flags & ts.SymbolFlags.Optional)) console.log(`${name} needs ${member.name}`);
      for (const alternative of alternatives(type)) console.log(`${subject} may be ${alternative}`);
    } else if (type.getCallSignatures().length > 0) {
      for (const signature of type.getCallSignatures()) describeSignature(subject, signature);
    } else {
      console.log(`${subject} holds ${text(type)}${type.isNumberLiteral() ? ` = ${type.value}` : ""}`);
    }
  }
}

for (const path of Object.keys(JSON.parse(readFileSync("package.json", "utf8")).exports)) {
  console.log(`the module ${path} exists`);
}
for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)))) {
  const { name } = exported;
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  console.log(`${name} exists`);
  // A class that is exported only as a type has no constructor that a caller could reach.
  const isTypeOnly = exported.declarations.some(ts.isTypeOnlyImportOrExportDeclaration);
  if (symbol.flags & ts.SymbolFlags.Value && !isTypeOnly) {
    const value = checker.getTypeOfSymbol(symbol);
    for (const signature of [...value.getConstructSignatures(), ...value.getCallSignatures()]) {
      describeSignature(name, signature);
    }
    describeMembers(name, value);
  }
  if (symbol.flags & ts.SymbolFlags.Type && !(symbol.flags & ts.SymbolFlags.Enum)) {
    const type = checker.getDeclaredTypeOfSymbol(symbol);
    if (type.isUnion() || checker.isTupleType(type)) {
      const forms = type.isUnion() ? alternatives(type) : [checker.getTypeArguments(type).map(text).join(", ")];
      for (const form of forms) console.log(`${name} may be ${form}`);
    } else {
      describeMembers(name, type);
    }
  }
}
