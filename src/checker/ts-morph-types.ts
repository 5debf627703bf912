import { ts } from 'ts-morph';
import { checksNull } from './port.js';
import type { TypeSystem } from './type-reader.js';

export function morphTypeSystem(program: ts.Program): TypeSystem<ts.Type> {
  const checker = program.getTypeChecker();
  const primitives = {
    string: checker.getStringType(),
    number: checker.getNumberType(),
    boolean: checker.getBooleanType(),
    bigint: checker.getBigIntType(),
  };
  const present = (type: ts.Type): ts.Type => checker.getApparentType(checker.getNonNullableType(type));
  const signaturesOf = (type: ts.Type): readonly ts.Signature[] =>
    checker.getNonNullableType(type).getCallSignatures();
  return {
    flags: ts.TypeFlags,
    hasNullChecks: checksNull(program.getCompilerOptions()),
    membersOf: (type) => (type as ts.UnionType).types,
    literalValue(type) {
      if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) === 'true';
      const { value } = type as ts.LiteralType;
      return typeof value === 'object' ? BigInt(value.base10Value) : value;
    },
    constraintOf: (type) => checker.getBaseConstraintOfType(type),
    widened: (type) => checker.getWidenedType(type),
    admits: (type, kind) => checker.isTypeAssignableTo(primitives[kind], type),
    isCallable: (type) => type.getCallSignatures().length > 0,
    isList: (type) => checker.isArrayLikeType(present(type)),
    propertyType(owner, name) {
      const property = checker.getPropertyOfType(present(owner), name);
      return property && checker.getTypeOfSymbol(property);
    },
    indexType: (owner, mayBeNumber) =>
      (mayBeNumber ? present(owner).getNumberIndexType() : undefined) ?? present(owner).getStringIndexType(),
    signatureOf(type) {
      const [signature, ...others] = type.getCallSignatures();
      if (!signature || others.length > 0 || type.getProperties().length > 0) return undefined;
      return {
        parameters: signature.parameters.map((parameter) => checker.getTypeOfSymbol(parameter)),
        result: signature.getReturnType(),
        isPredicate: checker.getTypePredicateOfSignature(signature) !== undefined,
      };
    },
    resultsOf: (type) =>
      signaturesOf(type).map((signature) => ({
        type: signature.getReturnType(),
        typeParameters: signature.typeParameters ?? [],
      })),
    propertyTypes: (type, isFew) =>
      isFew(type.getProperties().length)
        ? type.getProperties().map((property) => checker.getTypeOfSymbol(property))
        : [],
    parametersOf: (type) =>
      (signaturesOf(type).length > 0 ? signaturesOf(type) : type.getConstructSignatures()).map((signature) =>
        signature.parameters.map((_, index) => signature.getTypeParameterAtPosition(index)),
      ),
    typeArgumentsOf: (type) =>
      type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference
        ? checker.getTypeArguments(type as ts.TypeReference)
        : [],
    mappedFrom(type) {
      if (!(type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Mapped))
        return undefined;
      const keys = (type.symbol.declarations?.[0] as ts.MappedTypeNode | undefined)?.typeParameter.constraint;
      return type.aliasTypeArguments ?? (keys ? [checker.getTypeFromTypeNode(keys)] : []);
    },
    propertyNames: (type) => type.getProperties().map(({ name }) => name),
    print: (type) => checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation),
  };
}
